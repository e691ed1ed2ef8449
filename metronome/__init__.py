"""Simulated time, the journal and the two buses.

It knows nothing about roads, and imports nothing else of the project. The RabbitMQ bus is
`metronome.amqp`, which alone imports pika.
"""

from metronome.agent import METRONOME, Agent, Closing, Job, Message, Step
from metronome.errors import AgentError, BusError, JournalError
from metronome.journal import Journal, read_journal
from metronome.memory import run_in_memory

__all__ = [
    "METRONOME",
    "Agent",
    "AgentError",
    "BusError",
    "Closing",
    "Job",
    "Journal",
    "JournalError",
    "Message",
    "Step",
    "read_journal",
    "run_in_memory",
]
