# This builds and installs the Python package.

python_package = files(
  '__init__.py',
  '_arguments.py',
  '_arrays.py',
  '_axes.py',
  '_call.py',
  '_cgroup.py',
  '_core.pyi',
  '_hiding.py',
  '_masked.py',
  '_onnx.py',
  '_opencv.py',
  '_pillow.py',
  '_threads.py',
  'py.typed',
)
# The package includes the command that fetches the models, which also tells it their file names and
# folders.
python_fetcher = configure_file(input: '../../../tools/xbinomial-fetch-models', output: '_models.py', copy: true)
python.install_sources(python_package, python_fetcher, pure: false, subdir: 'xbinomial')

python_extension = python.extension_module('_core', python_module_sources,
  cpp_args: '-DXBINOMIAL_VERSION="@0@"'.format(meson.project_version()),
  dependencies: [xbinomial_images_dep, pybind11_dep, python.dependency(), dependency('threads')],
  link_args: own_runtime,
  gnu_symbol_visibility: 'inlineshidden',
  override_options: built_as,
  install: true,
  subdir: 'xbinomial',
)

# Copies beside the extension make the package importable from the build folder.
foreach file : python_package
  custom_target(input: file, output: '@PLAINNAME@', build_by_default: true,
    command: [python, '-c', 'import shutil, sys; shutil.copy(*sys.argv[1:])', '@INPUT@', '@OUTPUT@'])
endforeach
