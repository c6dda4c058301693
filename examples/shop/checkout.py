"""Takes the payment for an order."""

import logging
from dataclasses import dataclass
from datetime import datetime

import paygate

log = logging.getLogger(__name__)


@dataclass
class Order:
    number: int
    cents: int
    paid_at: datetime | None = None


class Alarm:
    """Its `warn` has only a name in common with the logger's, so it is not reported."""

    def warn(self, message: str) -> None:
        print(f"ALARM: {message}")


def pay(order: Order, client: paygate.Client, alarm: Alarm) -> bool:
    try:
        client.charge(order.cents, capture=True)
    except paygate.CardError as error:
        log.warn("Order %s was declined: %s", order.number, error)
        alarm.warn(f"Order {order.number} was declined")
        return False
    order.paid_at = datetime.utcnow()
    return True


def cancel(order: Order, client: paygate.Client) -> None:
    client.give_back(order.cents)
    order.paid_at = None
