# SPDX-License-Identifier: GPL-3.0-or-later
id: sstvconv_recording_source
label: Recording Source
category: '[SSTV Converter]/Slow Scan'
flags: [python, throttle]

parameters:
-   id: path
    label: File
    dtype: file_open
-   id: sample_rate
    label: Sample Rate
    dtype: real
    default: samp_rate
-   id: repeat
    label: Repeat
    dtype: bool
    default: 'False'
    options: ['True', 'False']
    option_labels: ['Yes', 'No']
-   id: live
    label: Timing
    dtype: bool
    default: 'True'
    options: ['True', 'False']
    option_labels: [Live, Signal's time]

inputs:
-   domain: message
    id: control
    optional: true

outputs:
-   label: audio
    dtype: float

asserts:
- ${ 8000 <= sample_rate <= 192000 }
- ${ live or len(path) > 0 }

templates:
    imports: from gnuradio import sstvconv
    make: sstvconv.recording_source(path=${path}, sample_rate=${sample_rate}, repeat=${repeat}, live=${live})
    callbacks:
    - set_path(${path})

documentation: |-
    Plays WAV, FLAC, Ogg, Opus or MP3, and with ffmpeg installed any other sound or the sound of a video. Of a stereo file it takes the channel that has SSTV in it.

    Sample Rate is the flowgraph's. A file at any other rate is resampled.

    Timing: Live plays in real time, and at the end gives silence until there is a new file. Signal's time plays as fast as the sound is taken, and ends.

    Control messages: path.

file_format: 1
