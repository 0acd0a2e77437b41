# Finds faces and people in frames, with a network that the host brings.
vision_sources = files(
  'sampler.cpp',
)
subdir('people')

xbinomial_vision_dep = declare_dependency(
  link_with: static_library('xbinomial_vision', vision_sources,
    cpp_args: loop_args,
    dependencies: xbinomial_embedded_dep,
    kwargs: core_part,
  ),
  dependencies: xbinomial_embedded_dep,
)
