"""An agent's end of the protocol: take each wake-up once, in order, and answer it."""

from collections.abc import Callable

from metronome.agent import METRONOME, Agent, Job
from metronome.amqp.frames import Failure, Frame, Presence, Reply, State, WakeUp
from metronome.parcel import Answer, MessageDecoder, pack
from metronome.schedule import checked_wake_time
from metronome.worker import Worker


class Host:
    """Holds one agent. `call_soon` brings the end of a job back from the worker's thread."""

    def __init__(
        self,
        name: str,
        role: str,
        create: Callable[[str], Agent],
        decoder: MessageDecoder,
        publish: Callable[[Frame], None],
        call_soon: Callable[[Callable[[], None]], None],
    ) -> None:
        self.name, self.role = name, role
        self._create, self._decoder = create, decoder
        self._publish, self._call_soon = publish, call_soon
        self._worker: Worker | None = None
        self._reset("")

    def _reset(self, session: str) -> None:
        self.cancel_job()
        self._session = session
        self._steps = 0
        self._time = 0.0
        self._last_reply: Reply | Failure | None = None
        self._gap_reported = False

    def receive(self, frame: Frame) -> None:
        if isinstance(frame, WakeUp) and frame.agent == self.name:
            self._wake(frame)
        elif isinstance(frame, Presence) and frame.agent == METRONOME and self.name in frame.absent:
            self.announce()

    def announce(self, starting_job: bool = False) -> None:
        state: State = "busy" if starting_job or self._worker else "ready"
        self._publish(Presence(self.name, self.role, state, self._session, self._steps, self._time))

    def cancel_job(self) -> None:
        if self._worker:
            self._worker.cancel()
            self._worker = None

    def _wake(self, wake_up: WakeUp) -> None:
        if wake_up.session != self._session:
            self._reset(wake_up.session)
        if isinstance(self._last_reply, Failure):
            self._publish(self._last_reply)
        elif wake_up.number == self._steps:
            try:
                self._step(wake_up)
            except Exception as error:
                self._fail(error)
        elif wake_up.number == self._steps - 1 and self._last_reply and not wake_up.replay:
            self._publish(self._last_reply)
        elif wake_up.number > self._steps and not self._gap_reported:
            self._gap_reported = True
            self.announce()

    def _step(self, wake_up: WakeUp) -> None:
        # A job still under way is one whose result the metronome had from an earlier process.
        self.cancel_job()
        if wake_up.number == 0:
            self._agent = self._create(self.name)
        sent, wake_at, job = self._agent.step(wake_up.time, self._decoder.unpack(wake_up.inbox))
        self._steps += 1
        self._time = wake_up.time
        self._last_reply = None
        self._gap_reported = False
        if wake_up.replay:
            return
        wake_at = checked_wake_time(wake_up.time, wake_at)
        reply = Reply(self._session, wake_up.number, Answer(self.name, [*map(pack, sent)], wake_at))
        if job:
            self._start(job, reply)
        else:
            self._send(reply)

    def _start(self, job: Job, reply: Reply) -> None:
        def finish() -> None:
            if self._worker is not worker:
                return
            self._worker = None
            try:
                reply.answer.sent.append(pack(worker.result()))
                self._send(reply)
            except Exception as error:
                self._fail(error)

        # Announced first, since a job that holds the interpreter's lock keeps this thread silent.
        self.announce(starting_job=True)
        self._worker = worker = Worker(job, lambda: self._call_soon(finish))

    def _fail(self, error: Exception) -> None:
        self._send(Failure(self._session, self.name, type(error).__name__, str(error)))

    def _send(self, reply: Reply | Failure) -> None:
        self._last_reply = reply
        self._publish(reply)
