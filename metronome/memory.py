"""The bus that keeps every agent in one process."""

from collections.abc import Callable, Iterable, Sequence

from metronome.agent import Agent, Closing, Message
from metronome.errors import AgentError
from metronome.journal import Journal, check_round, reading_messages
from metronome.parcel import Answer, MessageDecoder, pack
from metronome.schedule import OnRound, Pacer, Schedule, checked_wake_time
from metronome.worker import Worker


def run_in_memory(
    opening: Sequence[Message],
    create: Callable[[str], Agent],
    *,
    closing: Sequence[str] = (),
    journal: Journal | None = None,
    on_time: Callable[[float], None] | None = None,
    on_round: OnRound[Message] | None = None,
    pace: float | None = None,
    kinds: Iterable[type[Message]] = (),
) -> list[Message]:
    """Play a run to its end, and return what was sent to `METRONOME`.

    `opening` is delivered at time 0, and `create` builds each agent when it is first addressed.
    When nobody has anything left to do, each id in `closing` gets a `Closing`. `on_time` is told
    each instant, and `on_round` each round. `pace` is the most time units in a real second.
    `kinds`, the classes of message, are needed only to resume a journal.
    """
    schedule: Schedule[Message] = Schedule(opening, map(Closing, closing))
    past = journal.begin([pack(message) for message in opening], closing) if journal else []
    decoder = MessageDecoder(kinds if past else ())
    agents: dict[str, Agent] = {}
    reported = None
    pacer = Pacer(pace) if pace else None

    for number, due in enumerate(schedule.rounds()):
        now = schedule.now
        replaying = number < len(past)
        if pacer and not replaying:
            pacer.sleep_until(now)
        if on_round:
            on_round(number, now, due)
        if on_time and now != reported:
            on_time(reported := now)
        if replaying:
            check_round(past[number], now, [name for name, _ in due])
        answers = []
        for name, inbox in due:
            try:
                if name not in agents:
                    agents[name] = create(name)
                sent, wake_at, job = agents[name].step(now, inbox)
                if replaying:
                    continue
                if job:
                    sent = [*sent, Worker(job).result()]
                wake_at = checked_wake_time(now, wake_at)
                schedule.post(name, sent, wake_at)
                if journal:
                    answers.append(Answer(name, [pack(message) for message in sent], wake_at))
            except Exception as error:
                raise AgentError.of(name, error) from error
        if replaying:
            for answer in past[number].answers:
                with reading_messages():
                    schedule.post(answer.agent, decoder.unpack(answer.sent), answer.wake_at)
        elif journal:
            journal.append(now, answers)
    return schedule.output
