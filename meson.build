# This is the top of the build. It holds the settings that all parts of xbinomial have in common.

project('xbinomial', 'cpp',
  version: '1.0.0',
  license: 'MIT',
  meson_version: '>= 0.61.0',
  default_options: [
    'cpp_std=c++20', 'buildtype=release', 'b_ndebug=if-release', 'warning_level=2',
    # Files that are compiled together parse their headers once.
    'unity=on', 'unity_size=16',
  ],
)

cpp = meson.get_compiler('cpp')
pkgconfig = import('pkgconfig')
devenv = environment()

# A parent project's own cpp_std and optimisation would otherwise apply here too.
built_as = ['cpp_std=c++20']
if meson.is_subproject() or get_option('optimization') == '3'
  # The kernels are unrolled by hand, so a higher level only takes longer to compile.
  built_as += 'optimization=2'
endif

# Hidden visibility still exports the standard library's templates. A version script hides them too,
# with the linkers that take one.
export_flag = '-Wl,--version-script=@0@'
takes_export_lists = cpp.has_link_argument(export_flag.format(meson.current_source_dir() / 'core/exports.map'))
# A process that loads GStreamer after some other C++ library has two unwinders, libgcc's and
# libunwind's, and an exception that meets both is a crash. No exception leaves the two loadable
# modules, so they can keep clear of that with a C++ runtime of their own. Sanitizers need the
# shared one.
own_runtime = ['-static-libgcc', '-static-libstdc++', '-Wl,--exclude-libs,ALL']
if get_option('b_sanitize') != 'none' or not cpp.has_multi_link_arguments(own_runtime)
  own_runtime = []
endif

installed_library = {
  'gnu_symbol_visibility': 'inlineshidden',
  'override_options': built_as,
  # This is the version of the ABI. Its first number is the soversion.
  'version': '2.0.0',
  'install': true,
}

subdir('core')
subdir('opencv_module/python')
if get_option('python_only')
  subdir_done()
endif
subdir('opencv_module')
subdir('networks')
subdir('opencv_module/networks')
subdir('properties')
subdir('gst_plugin')
subdir('gst_plugin/networks')
subdir('cli')
subdir('core/cmake')
subdir('examples')
subdir('tests')

meson.add_devenv(devenv)
summary({'OpenCV module': opencv.found(), 'GStreamer element': have_gstreamer, 'Faces and backgrounds': have_networks, 'Python module': have_python}, bool_yn: true)
