# The OpenCV and Python modules both use this code for their classes that run a network.
xbinomial_images_dep = declare_dependency(
  link_with: static_library('xbinomial_images',
    'background_blur.cpp',
    'face_hider.cpp',
    'network_view.cpp',
    cpp_args: loop_args,
    dependencies: xbinomial_vision_dep,
    kwargs: core_part,
  ),
  dependencies: xbinomial_vision_dep,
)
