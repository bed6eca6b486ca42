"""Kern's KCP: MT-SICS, but for its settings and its answer to a tare."""

from dataclasses import replace

from ..protocol import LineSettings
from .mt_sics import MT_SICS

KCP = replace(
    MT_SICS,
    name="kcp",
    maker="Kern",
    factory_settings=LineSettings(),
    # Polls must be more than 100 ms apart.
    quiet_time=0.12,
    replies=replace(MT_SICS.replies, tared="T A", error="EL"),
)
