# SPDX-License-Identifier: GPL-3.0-or-later
id: sstvconv_transmit_panel
label: QT GUI Transmit Panel
category: '[SSTV Converter]/Station'
flags: [python, need_qt_gui]

parameters:
-   id: sample_rate
    label: Sample Rate
    dtype: real
    default: samp_rate
-   id: callsign
    label: Callsign
    dtype: string
    default: ''
-   id: mode
    label: First Mode
    dtype: string
    default: martin1
    hide: part
-   id: log
    label: ADIF Log
    dtype: file_save
    default: ''
    hide: ${ 'none' if log else 'part' }
-   id: settings
    label: Settings File
    dtype: file_save
    default: ''
    hide: ${ 'none' if settings else 'part' }
-   id: gui_hint
    label: GUI Hint
    dtype: gui_hint
    hide: part

inputs:
-   domain: message
    id: heard
    optional: true
-   domain: message
    id: reply
    optional: true
-   domain: message
    id: rig
    optional: true

outputs:
-   label: audio
    dtype: float

asserts:
- ${ 8000 <= sample_rate <= 192000 }
- ${ len(callsign) <= 32 }

templates:
    imports: from gnuradio import sstvconv
    make: |-
        sstvconv.transmit_panel(
            sample_rate=${sample_rate}, callsign=${callsign}, mode=${mode}, log=${log}, settings=${settings})
        ${ gui_hint() % ('self.' + id + '.widget()') }

documentation: |-
    Chooses a picture, letters it from a template, and sends exactly what its preview shows, once, as SSTV audio. It gives no samples until Send or Tune is clicked. Connect it to an Audio Sink, through Rig Control to key a radio.

    Connect heard and reply to the Picture Gallery's saved and picked, and the other station's callsign and picture fill themselves in. Connect rig to Rig Control's status, for the frequency in the log and to stop on a fault.

    With an ADIF Log it logs each contact. With a Settings File it remembers what is chosen in it.

file_format: 1
