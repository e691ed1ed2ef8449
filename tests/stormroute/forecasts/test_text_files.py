import pytest

from tests.support.forecasts import converted, hourly, issued, location, onset, refused, stamp

MIDNIGHT = 1_799_971_200  # 15 January 2027, in Unix time.


def test_open_meteos_members_and_models_are_all_members(save):
    columns = {
        "temperature_2m_icon_seamless": [1, -1],
        "temperature_2m_member01_icon_seamless": [1, -3],
        "temperature_2m_ncep_gefs025": [3, -1],
        "temperature_2m_member01_ncep_gefs025": [1, 1],
        "temperature_2m_arome_france": [None, None],
        "temperature_2m_spread": [0, 0],
        "temperature_2m_previous_day1": [0, 0],
        "temperature_80m": [0, 0],
        "temperature_850hPa": [0, 0],
    }
    file = save(location(dict.fromkeys(columns, "°C"), **columns))
    assert issued(file) == {0: [0.5, 0.25, 0.75, None]}
    assert issued(file, variable="temperature_2m_ncep_gefs025") == {0: [0.75, None]}
    assert issued(file, variable="temperature_80m") == {0: [0]}


def test_a_members_precipitation_goes_with_its_own_temperature(save):
    ensemble = location(
        precipitation_probability=[90, 90, 90],
        precipitation=[0, 1, 1],
        precipitation_member01=[0, 0, 1],
        temperature_2m_member01=[-1, -1, -1],
        temperature_2m=[1, 1, 1],
    )
    assert issued(save(ensemble), "snow") == {0: [None, 1]}


def test_a_list_of_locations_gives_the_nearest(save):
    places = [location(lat=60.2, temperature_2m=[1, -3]), location(temperature_2m=[1, -1])]
    assert onset(save(places)) == 0.5


def test_quarter_hours_come_first_and_hours_go_on_after_them(save):
    def with_quarters(amounts):
        quarters = {"time": [MIDNIGHT + 900 * n for n in range(5)], "rain": amounts}
        return save(location(rain=[0, 1, 0, 1]) | {"minutely_15": quarters})

    assert onset(with_quarters([0, 0, 0, 1, 0]), "rain") == 0.5
    assert onset(with_quarters([0] * 5), "rain") == 2


def test_showers_are_added_to_rain(save):
    assert onset(save(location(rain=[0, 0.05, 0.05], showers=[0, 0, 0.05])), "rain") == 1


def test_open_meteo_keeps_one_offset_when_the_clocks_change(save):
    place = location(temperature_2m=[1, 1, 1, 1, -1])
    place["hourly"]["time"] = [f"2027-03-28T0{hour}:00" for hour in range(5)]
    assert onset(save(place | {"utc_offset_seconds": 3600, "timezone": "Europe/Oslo"})) == 3.5


DOWNLOAD = """\
location_id,latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation
0,60.3,10.0,NaN,3600,Europe/Oslo,GMT+1
1,60.0,10.0,38.0,3600,Europe/Oslo,GMT+1

location_id,time,temperature_2m (°F)
0,2027-01-15T00:15,20
1,2027-01-15T00:15,20

location_id,time,temperature_2m (°F),temperature_2m_member01 (°F)
0,2027-01-15T00:00,20,20
0,2027-01-15T01:00,20,20
1,2027-01-15T00:00,33,33
1,2027-01-15T01:00,31,NaN

location_id,time,temperature_2m_min (°F)
0,2027-01-15,20
0,2027-01-16,20
1,2027-01-15,20
"""


@pytest.mark.parametrize("text", [DOWNLOAD, DOWNLOAD.replace(",", ";").replace("\n\n", "\n;;;\n")])
def test_open_meteos_csv_reads_like_its_json(save, text):
    assert issued(save(text)) == {0: [0.5, None]}
    assert converted(save(text))[0].start == "2027-01-15T00:00:00+01:00"


@pytest.mark.parametrize(
    "text",
    [
        "time,temperature\n2027-01-15 00:00,1.5\n2027-01-15 01:00,-0.5",
        "Station log\n\nDate;Time;Road temp [°C]\n15.01.2027;00:00;1,5\n15.01.2027;01:00;-0,5",
        "valid,tmpf\n1/15/2027 12:00 AM,35\n1/15/2027 1:00 AM,31",
        "time,temp\n,°F\n15/01/2027 00:00,35\n15/01/2027 01:00,31",
        "time,t2m\n15 Jan 2027 00:00,1.5\n15 Jan 2027 01:00,-0.5",
        "time,st,t2m\n46402,NY,1.5\n46402.0416667,NY,-0.5",
        "year,month,day,hour,t2m\n2027,1,15,0,1.5\n2027,1,15,1,-0.5",
        "fcdate,leadtime,T2m_mbr000\n2027011500,0,1.5\n2027011500,1,-0.5",
        f"timestamp,air_temperature_c\n{MIDNIGHT + 3600},-0.5\n{MIDNIGHT},1.5",
        "time,step,valid_time,t2m\n2027-01-15,0 days,2027-01-15 00:00:00,274.65\n"
        "2027-01-15,0 days 01:00:00,2027-01-15 01:00:00,272.65",
        "date,parameter,value,unit\n2027-01-15T00:00Z,wind,calm,\n2027-01-15T00:00Z,t2m,35,F\n"
        "2027-01-15T01:00Z,t2m,31,F",
    ],
)
def test_tables_are_read_as_people_save_them(save, text):
    scenario, _ = converted(save(text))
    assert (scenario.start, scenario.weather.actual) == ("2027-01-15T00:00:00+00:00", (2700,))


def test_members_may_be_in_rows_or_in_columns(save):
    values = {1: [1, -1], 2: [1, -3]}
    rows = [f"{stamp(n)},{m},{value}" for m in values for n, value in enumerate(values[m])]
    long = save("\n".join(["valid,member,t2m", *rows]))
    assert issued(long) == issued(save(hourly(member_1=values[1], member_2=values[2])))
    assert issued(long) == {0: [0.5, 0.25]}


@pytest.mark.parametrize(
    "text",
    [
        "Observation station,Year,Month,Day,Time [Local time],Air temperature [°C],P0\n"
        "Park,2027,1,15,00:00,1,990\nPark,2027,1,15,01:00,-1,991",
        "Longitude (x),Latitude (y),Date/Time (LST),Year,Month,Day,Time (LST),Temp (°C),Temp Flag\n"
        "10,60,2027-01-15 00:00,2027,01,15,00:00,1,\n10,60,2027-01-15 01:00,2027,01,15,01:00,-1,E",
    ],
)
def test_a_weather_services_local_times_need_their_zone(save, text):
    assert "is local time. Give --time-zone" in refused(save(text))
    scenario, _ = converted(save(text), time_zone="+02:00")
    assert (scenario.start, scenario.weather.actual) == ("2027-01-15T00:00:00+02:00", (1800,))


def test_local_times_follow_the_clocks_back(save):
    rows = [f"2027-10-31 0{hour}:00,{value}" for hour, value in [(1, 3), (2, 2), (2, 1), (3, -1)]]
    file = save("\n".join(["time,t2m", *rows]))
    assert onset(file, time_zone="Europe/Oslo") == 2.5
    assert "line 4 gives a second value for 2027-10-31 02:00" in refused(file)


def test_a_column_of_any_name_can_be_chosen(save):
    forecast, observed = save(hourly(Fahrbahn=[1, -1])), save(hourly(t2m=[1, -3]))
    assert 'found no road temperature or air temperature among ["Fahrbahn"' in refused(forecast)
    assert onset(forecast, variable="fahrbahn", actual=observed) == 0.25
    assert 'found no "road"' in refused(observed, variable="road")


def test_a_roadcast_is_issued_at_its_first_time(save):
    steps = "".join(
        f"<prediction><roadcast-time>{stamp(hour)}Z</roadcast-time><at>3</at><sn>1</sn>"
        f"<qp-sn>{snow}</qp-sn><st>{road}</st></prediction>"
        for hour, road, snow in [(0, 1, 0), (1, -1, 0), (2, -1, 0.4)]
    )
    file = save(
        '<?xml version="1.0" encoding="UTF-8"?><roadcast><header><latitude>60</latitude>'
        "<longitude>10</longitude><production-date>2029-06-01T12:00Z</production-date></header>"
        f"<prediction-list>{steps}</prediction-list></roadcast>"
    )
    assert (issued(file), issued(file, "snow")) == ({0: [0.5]}, {0: [2]})


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "the file is empty"),
        ('{"latitude": 60, "hou', "line 1 is not valid JSON"),
        ({"error": True, "reason": "No data"}, 'refusal, not a forecast: "No data"'),
        ({"streets": []}, "not from Open-Meteo"),
        ({"latitude": 60, "longitude": 10, "daily": {}}, 'no "hourly"'),
        (location(temperature_2m=[1, "cold"]), 'hourly.temperature_2m has "cold"'),
        (location(rain=[0, 0], temperature_2m=[1]), "a value for each of the 2 times"),
        (location(temperature_2m=[None, None]), "all its values are missing"),
        ("<forecast/>", 'this XML is a "forecast"'),
        ("<roadcast>", "not XML that can be read"),
        ("a,b\n1,2", "no CSV header has the columns time"),
        ("time,t2m\n", "no rows"),
        ("time,t2m\n01/02/2027 00:00,1", "may have the day or the month first"),
        ("time,t2m\n2027-01-15,1", "which is no date and time"),
        ("time_local,t2m\n2027-01-15 00:00,1", "Give --time-zone"),
        (hourly(t2m=[1, "cold"]), 'line 3 has "cold" for "t2m"'),
        (hourly(at=(6_650_000, 10), t2m=[1]), "not on Earth"),
        ("time,station,t2m\n2027-01-15 00:00,a,1\n2027-01-15 00:00,b,1", "cannot be placed"),
    ],
)
def test_a_bad_file_is_refused_by_name(save, content, words):
    file = save(content)
    sentence = refused(file)
    assert sentence.startswith(f"{file}: ")
    assert words in sentence
