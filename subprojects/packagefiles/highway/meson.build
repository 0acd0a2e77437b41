# Highway consists of headers, except for its choice of an instruction set, which is all that this
# file builds.
project('highway', 'cpp', version: '1.2.0', license: 'Apache-2.0 OR BSD-3-Clause')

hwy_args = ['-DHWY_STATIC_DEFINE']
hwy_include = include_directories('.', is_system: true)
hwy = static_library('hwy', 'hwy/abort.cc', 'hwy/targets.cc',
  cpp_args: hwy_args,
  include_directories: hwy_include,
  implicit_include_directories: false,
  gnu_symbol_visibility: 'inlineshidden',
  override_options: ['cpp_std=c++17', 'warning_level=0', 'werror=false'],
  pic: true,
)
hwy_dep = declare_dependency(compile_args: hwy_args, include_directories: hwy_include, link_with: hwy)
