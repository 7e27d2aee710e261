# SPDX-License-Identifier: GPL-3.0-or-later
"""The blocks that stand between a flowgraph and an SDR, by way of gr-soapy."""
