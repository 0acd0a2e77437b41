# This finds Python and pybind11, and lists the sources of the Python extension.

python = import('python').find_installation(required: get_option('python'))
# With this bound, pip's build for a new Python passes over an older pybind11 of the system's.
is_new_python = python.found() and python.language_version().version_compare('>= 3.13')
pybind11_dep = dependency('pybind11', version: is_new_python ? '>= 2.13' : [], include_type: 'system',
  required: get_option('python'))
have_python = python.found() and pybind11_dep.found()
if not have_python
  subdir_done()
endif

python_module_sources = files('array.cpp', 'module.cpp', 'networks.cpp', 'run.cpp', 'shortcut.cpp', 'thread_pool.cpp')
subdir('xbinomial')
python_path = meson.current_build_dir()
devenv.prepend('PYTHONPATH', python_path)
