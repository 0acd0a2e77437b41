# This finds Python and pybind11, and lists the sources of the Python extension.

python = import('python').find_installation(required: get_option('python'))
pybind11_dep = dependency('pybind11', include_type: 'system', required: get_option('python'))
have_python = python.found() and pybind11_dep.found()
if not have_python
  subdir_done()
endif

python_module_sources = files('array.cpp', 'module.cpp', 'networks.cpp', 'run.cpp', 'shortcut.cpp', 'thread_pool.cpp')
subdir('xbinomial')
python_path = meson.current_build_dir()
devenv.prepend('PYTHONPATH', python_path)
