keys:
  sstv_receiver rough tag:
    aspect: float
    duration: float
    finished: bool
    first_row: int
    frame_rate: float
    height: int
    mode: str
    rows: int
    time: float
    width: int
  sstv_receiver finished tag:
    aspect: float
    clock_ppm: float
    complete: bool
    duration: float
    finished: bool
    first_row: int
    frame_rate: float
    height: int
    mode: str
    offset_hz: float
    rows: int
    snr_db: float
    start: float
    station_id: str
    time: float
    width: int
  sstv_receiver report:
    clock_ppm: float
    complete: bool
    mode: str
    offset_hz: float
    snr_db: float
    start: float
    station_id: str
  picture_sink saved:
    clock_ppm: float
    complete: bool
    file: str
    mode: str
    offset_hz: float
    snr_db: float
    start: float
    station_id: str
  picture_sink text:
    Software: str
    clock_ppm: str
    complete: str
    mode: str
    offset_hz: str
    snr_db: str
    start: str
    station_id: str
    time: str
  sync_separator sstv_picture:
    mode: str
    now: float
    offset_hz: float
    time: float
  sync_separator sstv_line:
    heard: bool
    line: int
    now: float
    offset_hz: float
    time: float
  sync_separator sstv_end:
    mode: str
    now: float
    offset_hz: float
    station_id: str
    time: float
  line_sampler report:
    clock_ppm: float
    complete: bool
    mode: str
    offset_hz: float
    snr_db: float
    start: float
    station_id: str
  composite_decoder tag:
    aspect: float
    clock_ppm: float
    complete: bool
    duration: float
    finished: bool
    first_row: int
    frame_rate: float
    height: int
    mode: str
    offset_hz: float
    rows: int
    snr_db: float
    start: float
    time: float
    width: int
  composite_decoder status:
    clock_ppm: float
    locked: bool
    snr_db: float
    standard: str
    time: float
  vision_mixer tag:
    aspect: float
    duration: float
    finished: bool
    first_row: int
    frame_rate: float
    height: int
    rows: int
    time: float
    width: int
  vision_mixer tally:
    on_air: ndarray
    preview: int
    programme: int
  decode --json:
    clock_ppm: float
    complete: bool
    file: str
    mode: str
    offset_hz: float
    snr_db: float
    start: float
    station_id: str
controls:
  atv_demodulator:
    deviation_hz: a number
    emphasis: true or false
    polarity: text
  atv_modulator:
    deviation_hz: a number
    emphasis: true or false
    polarity: text
  caption:
    colour: text
    position: text
    size: a number
    style: text
    text: text
    utc: text
  composite_decoder:
    agc: true or false
    denoise: true or false
  framestore:
    clear: anything
    hold: true or false
    smooth: true or false
    snatch: anything
  ident_sequencer:
    dwell_s: a number
    identify: anything
    interval_s: a number
    mode: text
  line_sampler:
    combine: true or false
    full_range: true or false
    restore: true or false
  pattern_generator:
    callsign: text
    line1: text
    line2: text
    logo: text
    pattern: text
  phosphor:
    persistence_s: a number
  picture_effects:
    freeze: true or false
    levels: a whole number
    mirror: text
    mosaic: a whole number
    negative: true or false
    warp: a number
    zoom: a number
  picture_sink:
    path: text
  picture_source:
    dwell_s: a number
    path: text
  sampling_camera:
    flying_spot: true or false
    level: a number
    mode: text
    shutter: true or false
  scan_converter:
    display: text
    hold: true or false
    level: a number
    memory_bits: a whole number
    memory_input: text
    memory_lines: a whole number
    memory_pixels: a whole number
    receive_brightness: a number
    receive_contrast: a number
    snatch: anything
    snatch_brightness: a number
    snatch_contrast: a number
    transmit_select: text
    width: a number
  sstv_modulator:
    level: a number
    mode: text
    station_id: text
    transmit: true or false
  sstv_receiver:
    combine: true or false
    full_range: true or false
    mode: text
    restore: true or false
  sync_separator:
    mode: text
  teletext_generator:
    display: text
    path: text
    reveal: true or false
    text: text
  video_amplifier:
    clamp: true or false
    fade: a number
    gain: a number
  vision_mixer:
    black: true or false
    inset: a whole number
    key: a whole number
    preview: a whole number
    programme: a whole number
    release: a whole number
    request: a whole number
    take: anything
    transition: text
    transition_s: a number
statuses:
  --help: 0
  --version: 0
  no-such-command: 2
  modes: 0
  decode a.wav -o out.png: 0
  decode silence.wav -o out.png: 1
  decode missing.wav: 2
  decode junk: 2
  decode a.wav missing.wav -o folder/: 2
  decode a.wav --no-such-flag: 2
  decode a.wav -m no-such-mode: 2
  encode a.png -m robot-bw8 --rate 8k -o out.wav: 0
  encode a.png -m no-such-mode -o out.wav: 2
  encode missing.png -m robot-bw8 -o out.wav: 2
  tv-encode a.png -s mono-625 --rate 2M --seconds 0.04 -o out.f32: 0
  tv-encode a.png -s no-such-standard --rate 2M -o out.f32: 2
  tv-decode pal.f32 --rate 13.5M -o out.png: 0
  tv-decode blank.f32 --rate 2M -o out.png: 1
  tv-decode missing.f32 --rate 2M -o out.png: 2
  eprom page.txt -o page.bin: 0
  eprom page.txt --verify page.bin: 0
  eprom page.txt --verify blank.bin: 1
  eprom missing.txt -o page.bin: 2
