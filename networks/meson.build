# This builds the library that loads and runs the models, on ONNX Runtime or OpenCV's dnn module.

have_runtime = false
needed = get_option('networks')
if not needed.allowed()
  subdir_done()
endif

chosen = get_option('network_runtime')
onnxruntime_dep = dependency(chosen == 'opencv' ? '' : 'libonnxruntime', version: '>= 1.21',
  include_type: 'system', required: chosen == 'onnxruntime')
have_dnn = opencv.found() and opencv_modules['dnn'].found()
needed = needed.require(onnxruntime_dep.found() or have_dnn,
  error_message: 'it needs ONNX Runtime, or the option opencv and OpenCV\'s dnn module')
glib_dep = dependency('glib-2.0', include_type: 'system', required: needed)
protobuf_dep = dependency('protobuf', include_type: 'system', required: needed)
protoc = find_program('protoc', native: true, required: needed)
have_runtime = glib_dep.found() and protobuf_dep.found() and protoc.found()
if not have_runtime
  subdir_done()
endif

if onnxruntime_dep.found()
  summary('Runtime of the networks', 'ONNX Runtime')
  runtime_sources = ['runtimes/onnx_runtime.cpp']
  runtime_deps = [onnxruntime_dep]
else
  summary('Runtime of the networks', 'OpenCV')
  runtime_sources = ['runtimes/opencv/session.cpp']
  runtime_deps = [opencv_core_dep, opencv_modules['dnn']]
  if opencv.version().version_compare('< 4.7')
    runtime_sources += 'runtimes/opencv/layers.cpp'
    runtime_deps += declare_dependency(
      compile_args: '-DXBINOMIAL_OWN_CONVOLUTIONS',
      link_with: static_library('xbinomial_network_kernels', 'runtimes/opencv/kernels.cpp',
        cpp_args: kernel_args,
        dependencies: hwy_dep,
        kwargs: kernel_part + {'include_directories': ['.', core_private_include]},
      ),
    )
  endif
endif

onnx_messages = custom_target('onnx_messages',
  input: 'onnx.proto',
  output: ['onnx.pb.cc', 'onnx.pb.h'],
  command: [protoc, '--proto_path=@CURRENT_SOURCE_DIR@', '--cpp_out=@OUTDIR@', '@INPUT@'],
)

networks_library = static_library('xbinomial_networks',
  'checked_network.cpp',
  'graph/compatibility.cpp',
  'graph/graph.cpp',
  'graph/quicker_segmenter.cpp',
  'load.cpp',
  'model_file.cpp',
  'models.cpp',
  runtime_sources,
  onnx_messages,
  cpp_args: loop_args,
  dependencies: [runtime_deps, glib_dep, protobuf_dep],
  kwargs: core_part,
)
# Whatever links this library must share its C++ runtime with the libraries whose exceptions it
# catches.
networks_dep = declare_dependency(include_directories: ['.', core_private_include], link_with: networks_library)

install_data(meson.project_source_root() / 'tools/xbinomial-fetch-models',
  install_dir: get_option('bindir'),
  install_mode: 'rwxr-xr-x',
)
