# SPDX-License-Identifier: GPL-3.0-or-later
id: sstvconv_discriminator
label: Discriminator
category: '[SSTV Converter]/Slow Scan'
flags: [python]

parameters:
-   id: sample_rate
    label: Sample Rate
    dtype: real
    default: samp_rate
-   id: plain
    label: Circuit
    dtype: bool
    default: 'False'
    options: ['False', 'True']
    option_labels: [Modern, Plain]
    hide: ${ 'none' if plain else 'part' }

inputs:
-   label: audio
    dtype: float

outputs:
-   label: frequency
    dtype: float
-   label: envelope
    dtype: float
    optional: true

asserts:
- ${ 8000 <= sample_rate <= 192000 }

templates:
    imports: from gnuradio import sstvconv
    make: |-
        sstvconv.discriminator(
            sample_rate=${sample_rate}, plain=${plain})

documentation: |-
    Turns audio into frequency in Hz and envelope, both at 8000 items a second whatever the audio's rate. Sync is 1200 Hz, black 1500 Hz and white 2300 Hz. The frequency is that of the limited signal; with the envelope, nothing is lost.

    The Plain circuit passes the frequency through a fixed 900 Hz video filter.

file_format: 1
