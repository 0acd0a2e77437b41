# Where it is missing or too old, subprojects/highway.wrap stands in.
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

# Fused multiply-adds would make results differ between instruction sets.
core_args = cpp.get_supported_arguments('-ffp-contract=off')
# Plain loops around the kernels, which GCC would vectorise only at a higher level.
loop_args = core_args + cpp.get_supported_arguments('-fvect-cost-model=dynamic')
core_part = {
  'include_directories': core_private_include,
  'gnu_symbol_visibility': 'inlineshidden',
  'override_options': built_as,
  'pic': true,
}

# Highway has each kernel's file include itself, so those cannot be compiled as one.
kernel_part = core_part + {'override_options': built_as + 'unity=off'}

# Highway has no macro that forces a lambda inline. Under AddressSanitizer, that would take minutes
# to compile.
inlines = cpp.has_function_attribute('always_inline') and not get_option('b_sanitize').contains('address')
always_inline = inlines ? '__attribute__((always_inline))' : ''
kernel_args = ['-DXBINOMIAL_ALWAYS_INLINE=' + always_inline]
# GCC would otherwise keep each running sum of integers twice, and copy it on every turn of a loop.
kernel_args += cpp.get_supported_arguments('-fno-tree-pre')
if host_machine.cpu_family() == 'arm' and get_option('arm32_neon') and cpp.get_define('__ARM_ARCH').version_compare('>= 7')
  kernel_args += cpp.get_supported_arguments('-mfpu=neon-vfpv4', '-mfp16-format=ieee')
endif
if get_option('instruction_sets') == 'native' and host_machine.cpu_family() == 'x86_64' and not meson.is_cross_build()
  native_set = 'HWY_SSE4'
  foreach wider : [['__AVX2__', 'HWY_AVX2'], ['__AVX512BW__', 'HWY_AVX3']]
    if cpp.get_define(wider[0], args: '-march=native') != ''
      native_set = wider[1]
    endif
  endforeach
  kernel_args += '-DXBINOMIAL_X86_SETS=' + native_set
endif
# On Windows, GCC spills wide vectors to a stack that it cannot align for them.
if host_machine.system() == 'windows'
  kernel_args += cpp.get_supported_arguments('-Wa,-muse-unaligned-vector-move')
endif
# Checks on each pointer of the unrolled kernels take minutes to compile. AddressSanitizer still
# sees every load and store.
if get_option('b_sanitize').contains('undefined')
  kernel_args += ['-fno-sanitize=null,alignment,pointer-overflow,object-size,vptr']
endif
small_kernel_args = []
# These are unrolled so far that the two sanitizers together take over ten minutes to compile them.
if get_option('b_sanitize').contains('undefined')
  small_kernel_args += ['-fno-sanitize=undefined']
endif
# GCC would regroup the running sums of these kernels, until they no longer fit the registers.
small_kernel_args += cpp.get_supported_arguments('-fno-tree-reassoc', '-fno-tree-ter')
small_kernels = static_library('xbinomial_small_kernels', 'src/kernels/small/small_kernels.cpp',
  cpp_args: [core_args, kernel_args, small_kernel_args],
  dependencies: hwy_dep,
  kwargs: kernel_part,
)
core_kernels = static_library('xbinomial_kernels',
  'src/kernels/pixels/pixel_kernels.cpp',
  'src/kernels/shapes/shape_kernels.cpp',
  'src/kernels/steps/step_kernels.cpp',
  'src/kernels/weights/weight_kernels.cpp',
  cpp_args: [core_args, kernel_args],
  dependencies: hwy_dep,
  kwargs: kernel_part,
)

# Everything else but the public interface, compiled once for the shared library and for the modules
# that embed the core.
core_internals = static_library('xbinomial_internals',
  'src/chains/blur.cpp',
  'src/chains/weighted.cpp',
  'src/checks.cpp',
  'src/common/arena.cpp',
  'src/jobs/edge_job.cpp',
  'src/jobs/exact_job.cpp',
  'src/jobs/filter_job.cpp',
  'src/jobs/gradient_job.cpp',
  'src/jobs/packed_job.cpp',
  'src/jobs/pixelate_job.cpp',
  'src/jobs/variable_job.cpp',
  'src/passes/small.cpp',
  'src/plan/averages.cpp',
  'src/plan/binomial.cpp',
  'src/plan/direct.cpp',
  'src/plan/downsample.cpp',
  'src/plan/fold.cpp',
  'src/plan/lattice.cpp',
  'src/plan/profile.cpp',
  'src/plan/recursive.cpp',
  'src/plan/shear.cpp',
  'src/plan/sigma_levels.cpp',
  'src/plan/small.cpp',
  'src/plan/stage.cpp',
  'src/plan/tap_table.cpp',
  'src/plan/upsampling.cpp',
  'src/route/axis.cpp',
  'src/route/bands.cpp',
  'src/route/blur.cpp',
  'src/route/edges.cpp',
  'src/route/exact.cpp',
  'src/route/horizontal.cpp',
  'src/route/map_cache.cpp',
  'src/route/methods.cpp',
  'src/route/order.cpp',
  'src/route/packed.cpp',
  'src/route/paint.cpp',
  'src/route/pixelate.cpp',
  'src/route/precision.cpp',
  'src/route/print.cpp',
  'src/route/rotation.cpp',
  'src/route/route.cpp',
  'src/route/subareas.cpp',
  'src/route/tiles.cpp',
  'src/streams/memory.cpp',
  'src/weighting/sigma_map.cpp',
  'src/weighting/weight_bounds.cpp',
  cpp_args: loop_args,
  link_with: [core_kernels, small_kernels],
  kwargs: core_part,
)

core_video = static_library('xbinomial_video',
  'src/images/frames.cpp',
  'src/video/region_group.cpp',
  'src/video/frame_filter.cpp',
  'src/video/mask_interpreter.cpp',
  'src/video/mask_weight_rows.cpp',
  'src/video/mask_statistics.cpp',
  'src/video/masks.cpp',
  'src/video/motion.cpp',
  'src/video/picture.cpp',
  'src/video/picture_jobs.cpp',
  'src/video/polygon.cpp',
  'src/video/region.cpp',
  'src/video/smoothed_mask.cpp',
  'src/video/region_mask.cpp',
  'src/video/strength.cpp',
  'src/video/stretched_mask.cpp',
  cpp_args: loop_args,
  link_with: core_internals,
  kwargs: core_part,
)

core_embedded = static_library('xbinomial_embedded', 'src/filter.cpp',
  cpp_args: [core_args, '-DXBINOMIAL_STATIC'],
  link_with: core_video,
  kwargs: core_part,
)
xbinomial_embedded_dep = declare_dependency(
  compile_args: '-DXBINOMIAL_STATIC',
  include_directories: core_private_include,
  link_with: core_embedded,
  dependencies: hwy_dep,
)

subdir('src/vision')
subdir('src/images')

if get_option('python_only')
  subdir_done()
endif

core_library = shared_library('xbinomial', 'src/filter.cpp',
  cpp_args: [core_args, '-DXBINOMIAL_EXPORTS'],
  include_directories: core_private_include,
  link_with: core_video,
  link_args: takes_export_lists ? export_flag.format(meson.current_source_dir() / 'exports.map') : [],
  link_depends: 'exports.map',
  kwargs: installed_library,
)
xbinomial_dep = declare_dependency(include_directories: core_include, link_with: core_library)
meson.override_dependency('xbinomial', xbinomial_dep)

install_headers(core_headers, subdir: 'xbinomial')
pkgconfig.generate(
  name: 'xbinomial',
  description: 'Gaussian blur, sharpening and edges whose cost does not grow with the radius',
  libraries: ['-L${libdir}', '-lxbinomial'],
  version: meson.project_version(),
)
