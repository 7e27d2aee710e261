# SPDX-License-Identifier: GPL-3.0-or-later
"""The station's four blocks. A module that imports Qt is loaded only when a widget is made."""
