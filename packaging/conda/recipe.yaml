# SPDX-License-Identifier: GPL-3.0-or-later
# rattler-build build -c conda-forge --recipe packaging/conda/recipe.yaml
package:
  name: gnuradio-sstvconv
  version: 1.1.0

source:
  path: ../..

build:
  number: 0
  skip: not linux
  script:
    - >-
      cmake -S . -B build-recipe -G Ninja ${CMAKE_ARGS} -DCMAKE_INSTALL_PREFIX="$PREFIX"
      -DCMAKE_INSTALL_LIBDIR=lib -DCMAKE_PREFIX_PATH="$PREFIX" -DSSTVCONV_PYTHON="$PYTHON" -DSSTVCONV_TESTS=OFF
    - cmake --build build-recipe --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$CPU_COUNT}"
    - cmake --install build-recipe

requirements:
  build:
    - ${{ compiler('c') }}
    - ${{ compiler('cxx') }}
    - ${{ stdlib('c') }}
    - cmake
    - ninja
    - pkg-config
  host:
    - expat
    - fontconfig
    - freetype
    - gmp
    - gnuradio-core
    - libboost-devel
    - libjpeg-turbo
    - libpng
    - libraqm
    - libsndfile
    - numpy
    - pybind11
    - pybind11-abi
    - python
    - volk
    - zlib
  run:
    - fonts-conda-ecosystem
    - numpy
    - pyqt
    - python

tests:
  - script:
      - python -c "from gnuradio import sstvconv; sstvconv.framestore()"
      - test -f "$PREFIX/share/gnuradio/grc/blocks/sstvconv_sstv_receiver.block.yml"
      - sstvconv encode pattern:test-card -m robot36 --id N0CALL -o card.wav
      - sstvconv decode card.wav -o card.png --json | grep 'robot36.*N0CALL'

about:
  summary: Slow-scan and analogue television scan converter for GNU Radio
  license: GPL-3.0-or-later
  license_file: LICENSE
