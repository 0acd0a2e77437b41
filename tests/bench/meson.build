if not get_option('benchmarks')
  subdir_done()
endif
assert(opencv.found() and have_gstreamer and have_python, 'The benchmarks need all three adapters.')

executable('benchmarks',
  'blurs.cpp',
  'filters.cpp',
  'frames.cpp',
  'main.cpp',
  'masks.cpp',
  'peers.cpp',
  'person.cpp',
  'pipelines.cpp',
  'report.cpp',
  'scaling.cpp',
  'scene.cpp',
  cpp_args: '-DPYTHON_TIMER="\'@0@\' \'@1@\'"'.format(python.full_path(), meson.current_source_dir() / 'time_python.py'),
  dependencies: [
    opencv_xbinomial_dep,
    opencv_modules['imgproc'],
    xbinomial_dep,
    hwy_dep,
    gst_video_dep,
    support_dep,
    dependency('benchmark'),
    dependency('gstreamer-check-1.0', include_type: 'system'),
    dependency('vips', include_type: 'system'),
  ],
  override_options: ['optimization=1'],
)
