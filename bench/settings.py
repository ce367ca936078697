"""What a run of the benchmark measures, and how hard it tries."""

from dataclasses import dataclass
from fnmatch import fnmatchcase


def matches(name: str, patterns: str) -> bool:
    return any(fnmatchcase(name, pattern) for pattern in patterns.split(","))


@dataclass(frozen=True)
class Settings:
    """The first three fields are shell patterns between commas."""

    cases: str
    families: str
    skipped_peers: str
    limit: float
    rounds: int

    def selects(self, case: str) -> bool:
        return matches(case, self.cases)

    def wants(self, family: str) -> bool:
        return matches(family, self.families)

    def skips(self, peer: str) -> bool:
        return matches(peer, self.skipped_peers)
