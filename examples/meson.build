wanted = get_option('examples').disable_auto_if(meson.is_subproject())
if not wanted.allowed()
  subdir_done()
endif

if have_gstreamer
  media_dep = declare_dependency(
    dependencies: gst_video_dep,
    link_with: static_library('example_media',
      'media/encoders.cpp',
      'media/exif.cpp',
      'media/input.cpp',
      'media/mp4.cpp',
      'media/output.cpp',
      'media/pipeline.cpp',
      'media/repairs.cpp',
      dependencies: gst_video_dep,
      override_options: ['optimization=1'],
    ),
  )
  # It reads the keyboard from a POSIX terminal.
  if cpp.has_header('termios.h')
    executable('live_camera', 'live_camera.cpp', dependencies: media_dep)
  endif
  executable('filter_file', 'filter_file.cpp', dependencies: media_dep)
endif

if opencv.found()
  drawing = [opencv_xbinomial_dep, opencv_modules['imgproc']]
  executable('background_blur', 'background_blur.cpp', dependencies: [drawing, opencv_modules['imgcodecs']])
  executable('capture_loop', 'capture_loop.cpp',
    dependencies: [drawing, opencv_modules['highgui'], opencv_modules['videoio']],
  )
endif

if have_gstreamer and opencv.found()
  executable('hide_motion', 'hide_motion.cpp',
    dependencies: [
      dependency('gstreamer-app-1.0', include_type: 'system', required: false, disabler: true),
      media_dep,
      opencv_core_dep,
      opencv_modules['imgproc'],
      opencv_modules['video'],
    ],
  )
endif
