hwy_dep = dependency('libhwy', version: '>= 1.0.3', include_type: 'system')

core_include = include_directories('include')
core_private_include = include_directories('include', 'src')
core_headers = files(
  'include/xbinomial/executor.hpp',
  'include/xbinomial/export.hpp',
  'include/xbinomial/filter.hpp',
  'include/xbinomial/image.hpp',
  'include/xbinomial/params.hpp',
)
install_headers(core_headers, subdir: 'xbinomial')

# xbinomial_dep: the shared library and its installed headers.
xbinomial_dep = declare_dependency(include_directories: core_include)
# xbinomial_embedded_dep: the core linked in statically and hidden, with its private headers.
xbinomial_embedded_dep = declare_dependency(
  include_directories: core_private_include,
  compile_args: '-DXBINOMIAL_STATIC',
  dependencies: hwy_dep,
)
