# SPDX-License-Identifier: GPL-3.0-or-later
id: sstvconv_composite_encoder
label: Composite Encoder
category: '[SSTV Converter]/Television'
flags: [python]

parameters:
-   id: standard
    label: Standard
    dtype: string
    default: pal
    options: [pal, ntsc, secam, pal-m, pal-n, mono-625, mono-525, pal-624, ntsc-524, mono-624, mono-524,
        pal-60, ntsc-4.43, ntsc-j]
    option_labels: [PAL, NTSC, SECAM, PAL-M, PAL-N, Monochrome 625, Monochrome 525,
        PAL 624 progressive, NTSC 524 progressive, Monochrome 624 progressive, Monochrome 524 progressive,
        PAL-60, NTSC-4.43, NTSC-J]
-   id: sample_rate
    label: Sample Rate
    dtype: real
    default: samp_rate if samp_rate >= 2e6 else 16e6

inputs:
-   label: picture
    dtype: byte
    vlen: 4

outputs:
-   label: composite
    dtype: float

asserts:
- ${ 2e6 <= sample_rate <= 200e6 }

templates:
    imports: from gnuradio import sstvconv
    make: sstvconv.composite_encoder(standard=${standard}, sample_rate=${sample_rate})

documentation: |-
    Makes one frame of composite video from each finished picture, in volts with blanking at 0.

    Put a Framestore before it to set the rate of the pictures: 720 x 576 at 25 for 625 lines, and 720 x 480 at 29.97 for 525. A picture of another size is fitted to the raster.

    Any sample rate will do from 9.9 MS/s for PAL, 8.2 for NTSC, PAL-M and PAL-N, 10.6 for SECAM and 2 for monochrome. From 13.5 MS/s the picture has its full detail.

file_format: 1
