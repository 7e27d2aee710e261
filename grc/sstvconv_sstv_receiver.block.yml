# SPDX-License-Identifier: GPL-3.0-or-later
id: sstvconv_sstv_receiver
label: SSTV Receiver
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
    default: auto
    options: [auto, martin1, martin2, martin3, martin4, scottie1, scottie2, scottie3, scottie4,
        scottie-dx, robot24, robot36, robot72, robot-bw8, robot-bw12, robot-bw24, sc2-60, sc2-120,
        sc2-180, pd50, pd90, pd120, pd160, pd180, pd240, pd290, pasokon3, pasokon5, pasokon7, mp73,
        mp115, mp140, mp175, mr73, mr90, mr115, mr140, mr175, ml180, ml240, ml280, ml320, mp73-n,
        mp110-n, mp140-n, mc110-n, mc140-n, mc180-n, avt90, classic-60, classic-50, robot400-60,
        robot400-50, macdonald-am, classic-60-interlaced, classic-50-interlaced,
        avt24, avt94, fax480, robot-bw36, sc1-24, sc1-48, sc1-48q, sc1-96, sc2-30]
-   id: restore
    label: Restore
    dtype: bool
    default: 'True'
    options: ['False', 'True']
    option_labels: ['No', 'Yes']
    hide: none
-   id: combine
    label: Combine Repeats
    dtype: bool
    default: 'False'
    options: ['False', 'True']
    option_labels: ['No', 'Yes']
    hide: part
-   id: full_range
    label: Force Full Range
    dtype: bool
    default: 'False'
    options: ['False', 'True']
    option_labels: ['No', 'Yes']
    hide: part
-   id: plain
    label: Circuit
    dtype: bool
    default: 'False'
    options: ['False', 'True']
    option_labels: [Modern, Plain]
    hide: ${ 'none' if plain else 'part' }
-   id: studio_range
    label: Force Studio Range
    dtype: bool
    default: 'False'
    options: ['False', 'True']
    option_labels: ['No', 'Yes']
    hide: part

inputs:
-   label: audio
    dtype: float
-   domain: message
    id: control
    optional: true

outputs:
-   label: picture
    dtype: byte
    vlen: 4
-   domain: message
    id: report
    optional: true

asserts:
- ${ 8000 <= sample_rate <= 192000 }

templates:
    imports: from gnuradio import sstvconv
    make: |-
        sstvconv.sstv_receiver(
            sample_rate=${sample_rate}, mode=${mode}, restore=${restore}, combine=${combine},
            full_range=${full_range}, plain=${plain}, studio_range=${studio_range})
    callbacks:
    - set_mode(${mode})
    - set_restore(${restore})
    - set_combine(${combine})
    - set_full_range(${full_range})
    - set_studio_range(${studio_range})

documentation: |-
    Turns slow-scan audio into pictures: rough rows as they arrive, then the finished picture, straightened and restored. It finds the mode, tuning and clock by itself, with or without a header.

    Restore cleans the finished picture of noise, static and carriers. Combine Repeats adds each repeat of a picture to the receptions before it. The colour range is told from each picture, unless one of the two is forced: studio for MMSSTV and the space station, full for QSSTV and pySSTV.

    The Plain circuit does only what the old equipment did: a limiter, a fixed filter, a threshold for sync, and no tuning or slant correction.

    The report port gives a dictionary for each finished picture: mode, start, complete, snr_db, offset_hz, clock_ppm, and where they apply station_id, range and faults.

    Control messages: mode, restore, combine, full_range, studio_range.

file_format: 1
