"""The metronome's end of the protocol: start a round, gather its replies, journal it."""

import os
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence

import msgspec

from metronome.agent import METRONOME, Closing
from metronome.amqp.frames import Failure, Frame, Presence, Reply, State, WakeUp
from metronome.errors import AgentError
from metronome.journal import Journal, check_round
from metronome.parcel import Answer, Parcel, pack
from metronome.schedule import OnRound, Schedule

_BEATS_UNTIL_ABSENT = 3  # An agent that is silent for this long is listed as absent.
_LONGEST_BACKOFF = 16  # Resending backs off, but answers at least one request in so many.

Hold = Callable[[float, Callable[[], None]], None]
"""Paces a run: it gets a round's time, and a function to call when that round may begin."""


class Coordinator:
    """Sends each round's wake-ups and waits for the replies. One rule covers late starts, lost
    frames and restarts: an awaited agent that announces itself idle gets all that it has missed."""

    def __init__(
        self,
        opening: Sequence[Parcel],
        closing: Sequence[str],
        publish: Callable[[Frame], None],
        journal: Journal | None = None,
        on_time: Callable[[float], None] | None = None,
        on_round: OnRound[Parcel] | None = None,
        hold: Hold = lambda _time, begin: begin(),
    ) -> None:
        self.finished = False
        self.schedule = Schedule(opening, [pack(Closing(agent)) for agent in closing])
        self._publish, self._journal, self._on_time = publish, journal, on_time
        self._session = os.urandom(8).hex()
        self._on_round, self._hold = on_round, hold
        self._rounds = enumerate(self.schedule.rounds())
        self._round_number = 0
        self._history: defaultdict[str, list[WakeUp]] = defaultdict(list)
        self._due: list[str] = []
        self._answers: dict[str, Answer] = {}
        self._awaited: dict[str, WakeUp] = {}
        self.last_seen: dict[str, int] = {}  # The beat at which each agent last announced itself.
        self._beats = 0
        self.busy: set[str] = set()  # The agents that last announced that they had begun a job.
        self._silence: Counter[str] = Counter()
        self._requests: Counter[tuple[str, int, int]] = Counter()
        self._reported: float | None = None

        for recorded in journal.begin(opening, closing) if journal else ():
            self._take_round()
            check_round(recorded, self.schedule.now, self._due)
            self._report_round()
            self._post(recorded.answers)
        self._schedule_round()

    def receive(self, frame: Frame) -> None:
        """Take any frame. Raises `AgentError` if it says that an agent has failed."""
        if isinstance(frame, Reply):
            wake_up = self._awaited.get(frame.answer.agent)
            if wake_up and frame.number == wake_up.number and frame.session == self._session:
                self._accept(frame.answer)
        elif isinstance(frame, Presence):
            if frame.agent not in self.last_seen:
                # While newcomers keep arriving, the rest are taken to be on their way.
                for agent in self._silence.keys() - self.last_seen.keys():
                    del self._silence[agent]
            self.last_seen[frame.agent] = self._beats
            (self.busy.add if frame.state == "busy" else self.busy.discard)(frame.agent)
            self._silence.pop(frame.agent, None)
            if frame.agent in self._awaited:
                self._resend(frame)
        elif isinstance(frame, Failure) and not self.is_foreign(frame):
            raise AgentError(frame.agent, frame.kind, frame.reason)

    def beat(self) -> Counter[str]:
        """Announce the run, and return for how many beats each awaited agent has been silent."""
        self._beats += 1
        self._silence = Counter({agent: self._silence[agent] + 1 for agent in self._awaited})
        self.announce()
        return self._silence

    def is_foreign(self, frame: Frame) -> bool:
        if isinstance(frame, Failure) and not frame.session:
            return False
        return isinstance(frame, Reply | Failure) and frame.session != self._session

    def _is_absent(self, agent: str) -> bool:
        return self._beats - self.last_seen.get(agent, -_BEATS_UNTIL_ABSENT) >= _BEATS_UNTIL_ABSENT

    def announce(self, state: State = "ready") -> None:
        absent = tuple(filter(self._is_absent, self._awaited))
        # While a round is held, the schedule is already at a time that has not come.
        now = self._reported or 0.0
        self._publish(Presence(METRONOME, METRONOME, state, self._session, time=now, absent=absent))

    def end(self, error: Exception | None = None) -> None:
        """Tell everyone that the run is over and, if it has failed, why."""
        # An agent obeys only a metronome that it has heard before.
        self.announce()
        if error:
            self._publish(Failure(self._session, METRONOME, type(error).__name__, str(error)))
        self.announce("finished")

    def _accept(self, answer: Answer) -> None:
        del self._awaited[answer.agent]
        self._silence.pop(answer.agent, None)
        self.busy.discard(answer.agent)
        self._answers[answer.agent] = answer
        if not self._awaited:
            answers = [self._answers.pop(agent) for agent in self._due]
            if self._journal:
                self._journal.append(self.schedule.now, answers)
            self._post(answers)
            self._schedule_round()

    def _post(self, answers: list[Answer]) -> None:
        for answer in answers:
            self.schedule.post(answer.agent, answer.sent, answer.wake_at)

    def _take_round(self) -> None:
        self._due = []
        self._round_number, due = next(self._rounds, (0, []))
        for agent, inbox in due:
            past = self._history[agent]
            past.append(WakeUp(self._session, agent, len(past), self.schedule.now, inbox))
            self._due.append(agent)

    def _report_round(self) -> None:
        if self._on_round:
            due = [(agent, self._history[agent][-1].inbox) for agent in self._due]
            self._on_round(self._round_number, self.schedule.now, due)

    def _schedule_round(self) -> None:
        self._take_round()
        self.finished = not self._due
        if self._due:
            self._hold(self.schedule.now, self._begin_round)

    def _begin_round(self) -> None:
        self._requests.clear()
        self._awaited = {agent: self._history[agent][-1] for agent in self._due}
        instant, self._reported = self.schedule.now != self._reported, self.schedule.now
        for agent, wake_up in self._awaited.items():
            if agent in self.last_seen:
                self._publish(wake_up)
        if any(map(self._is_absent, self._due)):
            self.announce()
        self._report_round()
        if self._on_time and instant:
            self._on_time(self.schedule.now)

    def _resend(self, presence: Presence) -> None:
        awaited = self._awaited[presence.agent]
        current = presence.session == self._session
        taken = presence.steps if current else 0
        if presence.state == "busy" and taken > awaited.number:
            return
        request = (presence.agent, presence.pid, taken)
        self._requests[request] += 1
        # Ever more rarely, or copies of a large briefing would crowd out the one under way.
        # But never too rarely: a process that restarts in a container keeps its pid, and its count.
        if (asked := self._requests[request]).bit_count() == 1 or asked % _LONGEST_BACKOFF == 0:
            for past in self._history[presence.agent][taken:-1]:
                self._publish(msgspec.structs.replace(past, replay=True))
            self._publish(awaited)
