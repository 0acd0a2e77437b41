# This code finds faces and people in frames, with a network that the host brings.
vision_sources = files(
  'faces/bisection.cpp',
  'faces/camera.cpp',
  'faces/changes.cpp',
  'faces/cover.cpp',
  'faces/cuts.cpp',
  'faces/detector.cpp',
  'faces/finder.cpp',
  'faces/packing.cpp',
  'faces/photograph.cpp',
  'faces/pyramid.cpp',
  'faces/rotation.cpp',
  'faces/cascade.cpp',
  'faces/thumbnail.cpp',
  'faces/track.cpp',
  'faces/tracker.cpp',
  'faces/tracks.cpp',
  'faces/video_detector.cpp',
  'sampler.cpp',
)
subdir('people')

vision_kernels = static_library('xbinomial_vision_kernels', 'row_sums.cpp',
  cpp_args: [core_args, kernel_args],
  dependencies: hwy_dep,
  kwargs: kernel_part,
)
xbinomial_vision_dep = declare_dependency(
  link_with: static_library('xbinomial_vision', vision_sources,
    cpp_args: loop_args,
    link_with: vision_kernels,
    dependencies: xbinomial_embedded_dep,
    kwargs: core_part,
  ),
  dependencies: xbinomial_embedded_dep,
)
