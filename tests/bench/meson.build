# This builds the benchmarks, which tests/bench/run runs.

if not get_option('benchmarks')
  subdir_done()
endif
assert(have_networks and have_python, 'The benchmarks need all adapters.')

# The program holds its own copy of the core, so that it can see the routes.
executable('benchmarks',
  opencv_sources,
  'blurs.cpp',
  'filters.cpp',
  'frames.cpp',
  'main.cpp',
  'masks.cpp',
  'networks.cpp',
  'peers.cpp',
  'person.cpp',
  'pipelines.cpp',
  'report.cpp',
  'scaling.cpp',
  'scene.cpp',
  'variable.cpp',
  cpp_args: [
    '-DPYTHON_TIMER="\'@0@\' \'@1@\'"'.format(python.full_path(), meson.current_source_dir() / 'time_python.py'),
    portrait_flag,
  ],
  include_directories: opencv_include,
  dependencies: [
    opencv_core_dep,
    networks_dep,
    opencv_modules['imgcodecs'],
    opencv_modules['imgproc'],
    xbinomial_embedded_dep,
    gst_video_dep,
    support_dep,
    dependency('benchmark'),
    dependency('gstreamer-check-1.0', include_type: 'system'),
    dependency('vips', include_type: 'system'),
  ],
  override_options: ['optimization=2'],
)
