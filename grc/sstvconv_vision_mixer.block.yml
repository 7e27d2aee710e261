# SPDX-License-Identifier: GPL-3.0-or-later
id: sstvconv_vision_mixer
label: Vision Mixer
category: '[SSTV Converter]/Studio'
flags: [python, throttle]

parameters:
-   id: inputs
    label: Inputs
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
-   id: programme
    label: Programme
    dtype: int
    default: '0'
-   id: preview
    label: Preview
    dtype: int
    default: '0'
-   id: transition
    label: Transition
    dtype: string
    default: cut
    options: [cut, dissolve, wipe]
    option_labels: [Cut, Dissolve, Wipe]
-   id: transition_s
    label: Transition (s)
    dtype: real
    default: '1'
    hide: part
-   id: inset
    label: Inset
    dtype: int
    default: '-1'
    hide: part
-   id: key
    label: Key
    dtype: int
    default: '-1'
    hide: part
-   id: black
    label: Fade to Black
    dtype: bool
    default: 'False'
    hide: part
-   id: requests
    label: Requests
    dtype: int_vector
    default: '[]'
    hide: part

inputs:
-   label: in
    dtype: byte
    vlen: 4
    multiplicity: ${ inputs }
-   domain: message
    id: control
    optional: true

outputs:
-   label: programme
    dtype: byte
    vlen: 4
-   label: preview
    dtype: byte
    vlen: 4
    optional: true
-   domain: message
    id: tally
    optional: true

asserts:
- ${ 1 <= inputs <= 8 }
- ${ 1 <= width <= 4096 }
- ${ 1 <= height <= 4096 }
- ${ 0.001 <= frame_rate <= 1000 }
- ${ aspect > 0 }
- ${ 0 <= programme < inputs and 0 <= preview < inputs }
- ${ -1 <= inset < inputs and -1 <= key < inputs }
- ${ 0 <= transition_s <= 60 }

templates:
    imports: from gnuradio import sstvconv
    make: |-
        sstvconv.vision_mixer(
            inputs=${inputs}, width=${width}, height=${height}, frame_rate=${frame_rate},
            aspect=${aspect}, live=${live}, programme=${programme}, preview=${preview},
            transition=${transition}, transition_s=${transition_s}, inset=${inset}, key=${key},
            black=${black}, requests=${requests})
    callbacks:
    - set_programme(${programme})
    - set_preview(${preview})
    - set_transition(${transition})
    - set_transition_s(${transition_s})
    - set_inset(${inset})
    - set_key(${key})
    - set_black(${black})
    - set_requests(${requests})

documentation: |-
    Chooses among up to eight picture streams of any size and rate, and switches between frames. Inputs are numbered from 0. One that stops keeps its last picture.

    A change of Programme is made with the Transition. Inset is the input for picture in picture, and Key is an input to lay over the programme, such as teletext in Mix; -1 turns either off. Requests is the priority selector: the highest input in the list takes the programme's place.

    Timing: Live never waits for an input and never ends. Signal's time is for files: the output is the same on every run, and ends with the longest input.

    Control messages: programme, preview, take (exchange the two), transition, transition_s, inset, key, black, request, release.

    The tally message is a dictionary of programme, preview and on_air, the inputs that can be seen.

file_format: 1
