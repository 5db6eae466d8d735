"""Why there is no link to the broker, in words that name the cure."""

import socket
import ssl
from typing import Literal

from aiomqtt.exceptions import MqttConnectError

from hatroom_server.broker import Broker
from hatroom_server.errors import RewordedError
from hatroom_words import phrase

_BAD_LOGIN = (134, 135)  # MQTT's reason codes: bad user name or password, not authorised


class LinkError(RewordedError):
    """Why there is no link. `down` may pass by itself; `refused` lasts until somebody changes a setting."""

    def __init__(self, state: Literal["down", "refused"], english: str, **places: object) -> None:
        super().__init__(english, **places)
        self.state = state


class HungUpError(LinkError):
    """The broker closed the connection. MQTT 3.1.1 gives it no other way to refuse most things."""


def not_opened(broker: Broker, error: Exception) -> LinkError:
    # aiomqtt keeps only the text of a socket's error, but the error itself is still its context.
    cause, address = error.__context__, broker.address
    if isinstance(error, MqttConnectError):
        if error.rc not in _BAD_LOGIN:
            words = phrase("The broker at {address} turned the connection away ({cause}); see its log.")
            return LinkError("down", words, address=address, cause=str(error.rc))
        if broker.user:
            words = phrase(
                "The broker at {address} refused the user or the password; "
                "check --mqtt-user and HATROOM_MQTT_PASSWORD."
            )
        else:
            words = phrase(
                "The broker at {address} wants a user and a password; "
                "check --mqtt-user and HATROOM_MQTT_PASSWORD."
            )
        return LinkError("refused", words, address=address)
    match cause:
        case ssl.SSLCertVerificationError():
            words = phrase(
                "The certificate of the broker at {address} is not trusted ({cause}); "
                "check its host name and --mqtt-ca."
            )
            return LinkError("refused", words, address=address, cause=cause.verify_message.rstrip("."))
        case ssl.SSLError(reason="SSLV3_ALERT_HANDSHAKE_FAILURE"):  # TLS 1.2 asking for a client certificate
            return hung_up_at_login(broker)
        case ssl.SSLError() | ConnectionResetError() if broker.tls:
            words = phrase(
                "The broker at {address} does not speak TLS there; check the port, or use mqtt://."
            )
        case socket.gaierror():
            words = phrase("No computer is called {host}; check --mqtt, and the network.")
        case _ if broker.tls or isinstance(cause, ConnectionRefusedError):
            words = phrase("No broker answers at {address}; start it, or check --mqtt.")
        case _:
            words = phrase(
                "The broker at {address} does not answer; check the port, and whether it needs mqtts://."
            )
    return LinkError("down", words, address=address, host=broker.host)


def hung_up_at_login(broker: Broker) -> HungUpError:
    if broker.tls:
        words = phrase(
            "The broker at {address} hung up; "
            "check that it wants no client certificate, and that it allows retained messages and QoS 1."
        )
    else:
        words = phrase(
            "The broker at {address} hung up; "
            "check whether it needs mqtts://, and that it allows retained messages and QoS 1."
        )
    return HungUpError("refused", words, address=broker.address)


def not_subscribed(broker: Broker, topic: str) -> LinkError:
    words = phrase("The broker at {address} refused a subscription to {topic}; let this user read hatroom/#.")
    return LinkError("refused", words, address=broker.address, topic=topic)


def dropped(broker: Broker, topic: str) -> LinkError:
    words = phrase(
        "The broker at {address} refused a message on {topic}; let this user read and write hatroom/#."
    )
    return LinkError("refused", words, address=broker.address, topic=topic)


def nothing_retained(broker: Broker, topic: str) -> LinkError:
    words = phrase("The broker at {address} sends no retained messages to {topic}; use another broker.")
    return LinkError("refused", words, address=broker.address, topic=topic)


def lost(broker: Broker, *, hung_up: bool) -> LinkError:
    words = phrase("The broker at {address} has stopped answering.")
    return (HungUpError if hung_up else LinkError)("down", words, address=broker.address)
