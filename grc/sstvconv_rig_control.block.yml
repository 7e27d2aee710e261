# SPDX-License-Identifier: GPL-3.0-or-later
id: sstvconv_rig_control
label: QT GUI Rig Control
category: '[SSTV Converter]/Station'
flags: [python, need_qt_gui]

parameters:
-   id: sample_rate
    label: Sample Rate
    dtype: real
    default: samp_rate
-   id: radio
    label: Radio
    dtype: string
    default: none
    options: [none, rigctld, serial]
    option_labels: [None, rigctld, Serial line alone]
-   id: port
    label: Port or Address
    dtype: string
    default: ''
    hide: ${ 'all' if radio == 'none' else 'none' }
-   id: baud
    label: Baud
    dtype: int
    default: '0'
    hide: ${ 'all' if radio in ('none', 'rigctld', 'serial') else 'part' }
-   id: ptt
    label: Key By
    dtype: string
    default: cat
    options: [cat, data, rts, dtr]
    option_labels: [CAT, CAT (data socket), RTS, DTR]
    hide: ${ 'all' if radio == 'none' else 'none' }
-   id: ptt_port
    label: Keying Port
    dtype: string
    default: ''
    hide: ${ 'part' if ptt in ('rts', 'dtr') and radio != 'serial' else 'all' }
-   id: options
    label: Hamlib Options
    dtype: string
    default: ''
    hide: ${ 'all' if radio == 'none' else 'part' }
-   id: lead_s
    label: Lead (s)
    dtype: real
    default: '0.2'
    hide: part
-   id: tail_s
    label: Tail (s)
    dtype: real
    default: '0.2'
    hide: part
-   id: limit_s
    label: Time Limit (s)
    dtype: real
    default: '600'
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
-   label: audio
    dtype: float

outputs:
-   label: audio
    dtype: float
-   domain: message
    id: keyed
    optional: true
-   domain: message
    id: status
    optional: true

asserts:
- ${ 8000 <= sample_rate <= 192000 }
- ${ 0 <= lead_s <= 5 and 0 <= tail_s <= 5 }
- ${ 1 <= limit_s <= 3600 }

templates:
    imports: from gnuradio import sstvconv
    make: |-
        sstvconv.rig_control(
            sample_rate=${sample_rate}, radio=${radio}, port=${port}, baud=${baud}, ptt=${ptt},
            ptt_port=${ptt_port}, options=${options}, lead_s=${lead_s}, tail_s=${tail_s},
            limit_s=${limit_s}, settings=${settings})
        ${ gui_hint() % ('self.' + id + '.widget()') }

documentation: |-
    Keys a transceiver through Hamlib for as long as sound passes, and reads its frequency. Put it straight before the Audio Sink. No sound passes until the radio has been keyed, and the key is released when the last of it has been played, on a fault, at the time limit, and however the flowgraph ends.

    Radio: for CAT, type the number that "rigctl -l" gives, or choose the radio by name in the window. With None, nothing is opened. Port is a serial port, or rigctld's HOST:PORT. Baud 0 is the radio's usual speed.

    Lead is the silence between keying and the sound. Tail is added to the sound card's own delay before the release.

    Connect keyed to a Mute block before the receiver, and status to the Transmit Panel's rig. With a Settings File it remembers the radio that is chosen in the window.

file_format: 1
