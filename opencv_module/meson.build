# This builds the OpenCV module, cv::xbinomial.

opencv = dependency(get_option('opencv_packages'), version: '>= 4.5.4', include_type: 'system',
  required: get_option('opencv'))
if not opencv.found()
  subdir_done()
endif

# OpenCV's pkg-config file links every one of its modules, so take only its headers, and each module by name.
opencv_libdir = opencv.get_variable('libdir')
opencv_core_dep = declare_dependency(dependencies: [
  opencv.partial_dependency(compile_args: true, includes: true),
  cpp.find_library('opencv_core', dirs: opencv_libdir),
])
# The networks, the examples and the tests use these modules. A missing one switches off whatever
# needs it.
opencv_modules = {}
foreach name : ['dnn', 'highgui', 'imgcodecs', 'imgproc', 'video', 'videoio']
  opencv_modules += {name: cpp.find_library('opencv_' + name, dirs: opencv_libdir, required: false, disabler: true)}
endforeach

opencv_include = include_directories('include')
opencv_header = files('include/opencv2/xbinomial.hpp')
opencv_translation = files('src/translate.cpp')
opencv_sources = opencv_translation + files('src/xbinomial.cpp')
opencv_part = installed_library + {
  'cpp_args': '-DCVAPI_EXPORTS',
  'link_args': takes_export_lists ? export_flag.format(meson.current_source_dir() / 'exports.map') : [],
  'link_depends': files('exports.map'),
}
opencv_library = shared_library('opencv_xbinomial', opencv_sources,
  include_directories: [opencv_include, core_private_include],
  dependencies: [xbinomial_dep, opencv_core_dep],
  # The library finds the core in its own folder. Windows looks there by default.
  install_rpath: {'darwin': '@loader_path', 'windows': ''}.get(host_machine.system(), '$ORIGIN'),
  kwargs: opencv_part,
)
opencv_xbinomial_dep = declare_dependency(
  include_directories: opencv_include,
  link_with: opencv_library,
  dependencies: opencv_core_dep,
)
meson.override_dependency('opencv_xbinomial', opencv_xbinomial_dep)

install_headers(opencv_header, subdir: 'opencv2')
pkgconfig.generate(
  name: 'opencv_xbinomial',
  description: 'Fast, accurate Gaussian blur, sharpening and edges for cv::Mat',
  libraries: ['-L${libdir}', '-lopencv_xbinomial', '-L' + opencv_libdir, '-lopencv_core'],
  requires_private: [opencv.name(), 'xbinomial'],
  version: meson.project_version(),
)
