# SPDX-License-Identifier: GPL-3.0-or-later
id: sstvconv_line_sampler
label: Line Sampler
category: '[SSTV Converter]/Slow Scan'
flags: [python]

parameters:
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
-   label: frequency
    dtype: float
-   label: envelope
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

templates:
    imports: from gnuradio import sstvconv
    make: |-
        sstvconv.line_sampler(
            restore=${restore}, combine=${combine}, full_range=${full_range}, plain=${plain}, studio_range=${studio_range})
    callbacks:
    - set_restore(${restore})
    - set_combine(${combine})
    - set_full_range(${full_range})
    - set_studio_range(${studio_range})

documentation: |-
    Turns a Sync Separator's output into pictures: rough rows as they arrive, then the finished picture, straightened and restored.

    Restore cleans the finished picture of noise, static and carriers. Combine Repeats adds each repeat of a picture to the receptions before it. The colour range is told from each picture, unless one of the two is forced.

    The Plain circuit takes each line as it comes, at the nominal speed, and cleans nothing.

    The report port gives a dictionary for each finished picture: mode, start, complete, snr_db, offset_hz, clock_ppm, and station_id if one was sent.

    Control messages: restore, combine, full_range, studio_range.

file_format: 1
