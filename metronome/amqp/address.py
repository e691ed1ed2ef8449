"""A run's queue names and routing keys on a broker, and the errors for failing to connect."""

import ssl
from hashlib import sha256
from urllib.parse import quote, unquote, urlsplit

import pika

from metronome.errors import BusError, BusSettingError

# Every broker has it, so a run declares no exchange and none can be left behind.
EXCHANGE = "amq.topic"
_PREFIX = "stormroute"
_LONGEST_NAME = 150  # It leaves room for a topic and an agent in a routing key of 255 bytes.
_LONGEST_AGENT = 80
_DIGEST = 32  # Characters.
# With the usual 60 s, a broker keeps a vanished host's name for as long as a run waits for it.
_HEARTBEAT_SECONDS = 15


def _word(name: str) -> str:
    """A name as one word of a routing key, in which dots and wildcards would have a meaning."""
    return quote(name, safe="", errors="backslashreplace").replace(".", "%2E")


def _agent_word(agent: str) -> str:
    """One that is too long ends in a digest, after a mark that no other word has."""
    if len(word := _word(agent)) <= _LONGEST_AGENT:
        return word
    return f"{word[: _LONGEST_AGENT - _DIGEST - 1]}!{sha256(word.encode()).hexdigest()[:_DIGEST]}"


def pattern(run: str | None, topic: str, agent: str | None) -> str:
    """A routing key, in which None matches any run or agent."""
    run_word = "*" if run is None else _word(run)
    agent_word = "*" if agent is None else _agent_word(agent)
    return f"{_PREFIX}.{run_word}.{topic}.{agent_word}"


def fits(key: object, topic: str, agent: str) -> bool:
    """Whether a frame of this topic and agent belongs under a routing key."""
    return isinstance(key, str) and key.split(".")[2:] == [topic, _agent_word(agent)]


def run_of(key: str) -> str:
    """The name of the run in a routing key."""
    return unquote(key.partition(".")[2].partition(".")[0])


class Address:
    """A broker's URL and a run's name, checked. Nothing here ever shows the password."""

    def __init__(self, url: str, run: str) -> None:
        try:
            parts = urlsplit(url)
            # An @ past the host means that an unescaped password has spilled into the path.
            stray = "@" in parts.path + parts.query + parts.fragment or not url.isprintable()
            if parts.scheme not in ("amqp", "amqps") or not parts.hostname or stray:
                raise ValueError
            parts.hostname.encode("idna")
            self.parameters = pika.URLParameters(url)
        except Exception:
            # pika raises errors of many classes here, and their text may quote the password.
            raise BusSettingError(
                "The bus URL is not of the form amqp[s]://[USER:PASSWORD@]HOST[:PORT][/VHOST], "
                "with any @, / or # in the password percent-encoded."
            ) from None
        if not 0 < len(_word(run)) <= _LONGEST_NAME:
            raise BusSettingError(
                f"The run name {run!r} must have 1 to {_LONGEST_NAME} characters, "
                "or fewer if they are not all ASCII letters, digits and hyphens."
            )
        if self.parameters.heartbeat is None:
            self.parameters.heartbeat = _HEARTBEAT_SECONDS
        if parts.scheme == "amqps" and not self.parameters.ssl_options.context.check_hostname:
            # Older versions of pika check nothing unless they are told to.
            context = self.parameters.ssl_options.context
            context.check_hostname = True
            context.load_default_certs()
        self.run = run
        self.broker = f"{self.parameters.host}:{self.parameters.port}"
        self._stem = f"{_PREFIX}.{_word(run)}"

    def queue(self, agent: str) -> str:
        return f"{self._stem}.{_agent_word(agent)}"

    def key(self, topic: str, agent: str | None = None) -> str:
        """The routing key of one agent's topic, or the pattern for every agent's."""
        return pattern(self.run, topic, agent)

    def refusal(self, error: BaseException) -> BusError:
        """The error to report for a connection that could not be opened."""
        # pika nests the broker's answer in the text of its own guesses.
        text = repr(error)
        user = self.parameters.credentials.username
        if "ACCESS_REFUSED" in text:
            return BusSettingError(
                f"The broker at {self.broker} refused the user {user!r}: "
                "check the name and the password in the bus URL."
            )
        if "NOT_ALLOWED" in text:
            return BusSettingError(
                f"The broker at {self.broker} has no virtual host "
                f"{self.parameters.virtual_host!r} that the user {user!r} may use."
            )
        if ssl.SSLCertVerificationError.__name__ in text:
            return BusSettingError(
                f"The certificate of the broker at {self.broker} is not trusted. It must be in "
                "date, name that host, and come from an authority of the system or SSL_CERT_FILE."
            )
        if "SSLError" in text:
            return BusSettingError(
                f"The broker at {self.broker} did not agree on TLS. Check that this is its amqps "
                "port, and whether it wants a certificate from its clients."
            )
        return BusError(
            f"No RabbitMQ broker answers at {self.broker}: start one with Debian's "
            "`sudo apt install rabbitmq-server`, or in a container with "
            "`docker run -d -p 127.0.0.1:5672:5672 rabbitmq:4`."
        )
