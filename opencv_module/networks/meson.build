# The OpenCV classes that run a network are a library of their own, so that the plain module does
# not need a runtime for networks.
have_opencv_networks = opencv.found() and have_runtime
if not have_opencv_networks
  subdir_done()
endif

opencv_networks_include = include_directories('include')
opencv_networks_library = shared_library('opencv_xbinomial_networks', 'networks.cpp', opencv_translation,
  include_directories: [opencv_networks_include, opencv_include, '../src'],
  dependencies: [xbinomial_images_dep, networks_dep, opencv_core_dep],
  kwargs: opencv_part,
)
opencv_xbinomial_networks_dep = declare_dependency(
  include_directories: opencv_networks_include,
  link_with: opencv_networks_library,
  dependencies: opencv_xbinomial_dep,
)
meson.override_dependency('opencv_xbinomial_networks', opencv_xbinomial_networks_dep)

install_headers('include/opencv2/xbinomial/networks.hpp', subdir: 'opencv2/xbinomial')
pkgconfig.generate(
  name: 'opencv_xbinomial_networks',
  description: 'Hides faces and blurs backgrounds in a cv::Mat',
  libraries: ['-L${libdir}', '-lopencv_xbinomial_networks'],
  requires: 'opencv_xbinomial',
  version: meson.project_version(),
)
