"""The bijection of Lemma 2.1."""

from verifier.walks.colorings import (
    first_entrance_coloring,
    first_entrance_walk,
    last_exit_coloring,
    last_exit_walk,
    reverse,
)
from verifier.walks.walk import Walk


def phi(walk: Walk) -> Walk:
    """Φ = L̂⁻¹ ∘ R ∘ F̂."""
    return last_exit_walk(reverse(first_entrance_coloring(walk)))


def phi_inverse(walk: Walk) -> Walk:
    """Φ⁻¹ = F̂⁻¹ ∘ R⁻¹ ∘ L̂. Φ is not its own inverse."""
    return first_entrance_walk(reverse(last_exit_coloring(walk)))
