# SPDX-License-Identifier: GPL-3.0-or-later
id: sstvconv_ident_sequencer
label: Ident Sequencer
category: '[SSTV Converter]/Studio'
flags: [python, throttle]

parameters:
-   id: cards
    label: Cards
    dtype: int
    default: '2'
    hide: part
-   id: width
    label: Width
    dtype: int
    default: '720'
-   id: height
    label: Height
    dtype: int
    default: '576'
-   id: frame_rate
    label: Frame Rate
    dtype: real
    default: '25'
    options: ['25', 30000/1001, '30']
    option_labels: [25 (625 lines), 29.97 (525 colour), 30 (525 monochrome)]
-   id: aspect
    label: Aspect
    dtype: real
    default: 4/3
    options: [4/3, 5/4, 16/9, '1']
    option_labels: ['4:3', '5:4', '16:9', '1:1']
    hide: part
-   id: live
    label: Timing
    dtype: bool
    default: 'True'
    options: ['True', 'False']
    option_labels: [Live, Signal's time]
-   id: mode
    label: Show
    dtype: string
    default: auto
    options: [auto, programme, cards]
    option_labels: [Cards if no signal, Programme, Cards]
-   id: dwell_s
    label: Dwell (s)
    dtype: real
    default: '5'
-   id: interval_s
    label: Interval (s)
    dtype: real
    default: '0'

inputs:
-   label: programme
    dtype: byte
    vlen: 4
-   label: card
    dtype: byte
    vlen: 4
    multiplicity: ${ cards }
-   domain: message
    id: status
    optional: true
-   domain: message
    id: control
    optional: true

outputs:
-   label: picture
    dtype: byte
    vlen: 4

asserts:
- ${ 1 <= cards <= 7 }
- ${ 1 <= width <= 4096 }
- ${ 1 <= height <= 4096 }
- ${ 0.001 <= frame_rate <= 1000 }
- ${ aspect > 0 }
- ${ 0.2 <= dwell_s <= 60 }
- ${ 0 <= interval_s <= 86400 }

templates:
    imports: from gnuradio import sstvconv
    make: |-
        sstvconv.ident_sequencer(
            cards=${cards}, width=${width}, height=${height}, frame_rate=${frame_rate},
            aspect=${aspect}, live=${live}, mode=${mode}, dwell_s=${dwell_s},
            interval_s=${interval_s})
    callbacks:
    - set_mode(${mode})
    - set_dwell_s(${dwell_s})
    - set_interval_s(${interval_s})

documentation: |-
    A repeater's identification: passes the programme, or steps through cards. A card is any picture stream, such as a pattern, a teletext page or a photograph.

    Connect a Composite Decoder's status port, which tells whether the programme has a signal. A programme that stops coming has none either.

    Each card stays for the Dwell. After the Interval on the programme, one round of the cards cuts in; 0 is never.

    Timing: Live never waits for an input and never ends. Signal's time is for files: the output is the same on every run, and ends with the longest input.

    Control messages: mode, dwell_s, interval_s, identify (a round of the cards now).

file_format: 1
