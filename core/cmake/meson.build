# This installs the package files for CMake. They are written out by hand, because Meson's cmake
# module needs CMake itself to be installed.
cmake_dir = get_option('libdir') / 'cmake' / 'xbinomial'
to_prefix = '.'
foreach folder : cmake_dir.split('/')
  to_prefix = to_prefix / '..'
endforeach

foreach name : ['xbinomialConfig.cmake', 'xbinomialConfigVersion.cmake']
  configure_file(input: name + '.in', output: name, install_dir: cmake_dir, configuration: {
    'VERSION': meson.project_version(),
    'LIBDIR': get_option('libdir'),
    'INCLUDEDIR': get_option('includedir'),
    'TO_PREFIX': to_prefix,
    'OPENCV_MAJOR': opencv.found() ? opencv.version().split('.')[0] : '',
    'HAVE_NETWORKS': have_opencv_networks.to_int(),
    'HAVE_OPENCV': opencv.found().to_int(),
  })
endforeach
