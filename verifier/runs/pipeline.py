"""Takes units in order and gives their results in order, with a bounded amount in between."""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from verifier.runs.executors import Batch, Executor
from verifier.runs.journal import Journal
from verifier.runs.plan import Unit

Tag = TypeVar("Tag")
_BATCH_SECONDS = 0.25
_MOST_WAITING = 65_536  # units between the oldest unfinished one and the newest


@dataclass(slots=True)
class _Slot(Generic[Tag]):
    tag: Tag
    unit: Unit | None
    done: bool = False
    result: Any = None


def ordered_results(
    work: Iterable[tuple[Tag, Unit | None]], executor: Executor, journal: Journal
) -> Iterator[tuple[Tag, float, Any]]:
    """Each tag with its unit's predicted seconds and result. A tag without a unit passes through.

    A batch is journalled as soon as it ends, whatever is still running before it.
    """
    waiting: deque[_Slot[Tag]] = deque()
    running: dict[Batch, list[tuple[_Slot[Tag], Unit]]] = {}
    gathering: list[tuple[_Slot[Tag], Unit]] = []

    def send() -> None:
        if gathering:
            batch = executor.submit([(unit.function, unit.arguments) for _, unit in gathering])
            running[batch] = gathering.copy()
            gathering.clear()

    def collect() -> None:
        for batch, results in executor.finished(list(running)):
            members = running.pop(batch)
            journal.write((unit.key, result) for (_, unit), result in zip(members, results))
            for (slot, _), result in zip(members, results, strict=True):
                slot.done, slot.result = True, result

    def ready() -> Iterator[tuple[Tag, float, Any]]:
        while waiting and waiting[0].done:
            slot = waiting.popleft()
            yield slot.tag, slot.unit.seconds if slot.unit else 0.0, slot.result

    gathered, most_waiting = 0.0, _MOST_WAITING + 64 * executor.capacity
    for tag, unit in work:
        waiting.append(slot := _Slot(tag, unit))
        if unit is None or unit.key in journal:
            slot.done, slot.result = True, unit and journal.read(unit.key)
        else:
            gathered = unit.seconds + (gathered if gathering else 0.0)
            gathering.append((slot, unit))
        if unit and gathered >= max(_BATCH_SECONDS, 10 * unit.shipping):
            send()
        yield from ready()
        while len(running) >= executor.capacity or len(waiting) > most_waiting:
            if not running:
                send()
            collect()
            yield from ready()
    send()
    while running:
        collect()
        yield from ready()
