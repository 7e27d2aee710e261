# SPDX-License-Identifier: GPL-3.0-or-later
id: sstvconv_sstv_modulator
label: SSTV Modulator
category: '[SSTV Converter]/Slow Scan'
flags: [python]

parameters:
-   id: sample_rate
    label: Sample Rate
    dtype: real
    default: samp_rate
-   id: mode
    label: Mode
    dtype: string
    default: martin1
    options: [martin1, martin2, martin3, martin4, scottie1, scottie2, scottie3, scottie4,
        scottie-dx, robot24, robot36, robot72, robot-bw8, robot-bw12, robot-bw24, sc2-60, sc2-120,
        sc2-180, pd50, pd90, pd120, pd160, pd180, pd240, pd290, pasokon3, pasokon5, pasokon7, mp73,
        mp115, mp140, mp175, mr73, mr90, mr115, mr140, mr175, ml180, ml240, ml280, ml320, mp73-n,
        mp110-n, mp140-n, mc110-n, mc140-n, mc180-n, avt90, classic-60, classic-50, robot400-60,
        robot400-50, macdonald-am, classic-60-interlaced, classic-50-interlaced,
        avt24, avt94, fax480]
-   id: level
    label: Level
    dtype: real
    default: '0.7'
-   id: station_id
    label: Station ID
    dtype: string
    default: ''
    hide: ${ 'none' if station_id else 'part' }
-   id: keying_tones
    label: Keying Tones
    dtype: bool
    default: 'False'
    options: ['False', 'True']
    option_labels: ['No', 'Yes']
    hide: part
-   id: repeats
    label: Repeats
    dtype: int
    default: '1'
    hide: part
-   id: fit
    label: Fit
    dtype: string
    default: crop
    options: [crop, pad, stretch]
    option_labels: [Crop, Pad, Stretch]
    hide: part
-   id: full_range
    label: YUV Range
    dtype: bool
    default: 'False'
    options: ['False', 'True']
    option_labels: [Studio, Full]
    hide: part
-   id: analytic
    label: Output
    dtype: bool
    default: 'False'
    options: ['False', 'True']
    option_labels: [Audio, Analytic (USB)]
    hide: part
-   id: transmit
    label: Transmit
    dtype: bool
    default: 'True'
    options: ['False', 'True']
    option_labels: ['Off', 'On']
-   id: morse_id
    label: Morse ID
    dtype: string
    default: ''
    hide: ${ 'none' if morse_id else 'part' }
-   id: resend
    label: Switching On
    dtype: bool
    default: 'False'
    options: ['False', 'True']
    option_labels: [Sends what waits, Sends again]

inputs:
-   label: picture
    dtype: byte
    vlen: 4
-   domain: message
    id: control
    optional: true

outputs:
-   label: audio
    dtype: ${ 'complex' if analytic else 'float' }

asserts:
- ${ 8000 <= sample_rate <= 192000 }
- ${ 0 <= level <= 1 }
- ${ 1 <= repeats <= 1000 }
- ${ len(station_id) <= 32 and len(morse_id) <= 32 }

templates:
    imports: from gnuradio import sstvconv
    make: |-
        sstvconv.sstv_modulator(
            sample_rate=${sample_rate}, mode=${mode}, level=${level}, station_id=${station_id},
            keying_tones=${keying_tones}, repeats=${repeats}, fit=${fit}, full_range=${full_range},
            analytic=${analytic}, transmit=${transmit}, morse_id=${morse_id}, resend=${resend})
    callbacks:
    - set_mode(${mode})
    - set_level(${level})
    - set_station_id(${station_id})
    - set_transmit(${transmit})
    - set_morse_id(${morse_id})

documentation: |-
    Sends pictures as slow-scan audio. Every still is sent in turn, fitted to the mode. Of a video, it sends the frame that is current when the last transmission ends.

    Level is the amplitude of a steady tone. At 0.7, no picture takes the signal past full scale.

    Station ID is sent in FSK after the picture, and then Morse ID at 20 words a minute. Keying Tones go before it, for a voice-operated transmitter. Repeats is how many times each picture is sent.

    Output: Analytic is complex, and an SDR sends it as upper sideband.

    Transmit: when off, the output is silence and a still waits to be sent. Set it from a check box that starts off. With Switching On set to Sends again, each tick sends the last still again unless a newer one waits, and the block never ends.

    Control messages, as (name . value): mode, station_id, morse_id (all three from the next picture), level, transmit, send_again.

file_format: 1
