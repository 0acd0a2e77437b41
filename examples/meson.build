# This builds each example whose dependencies are present.

wanted = get_option('examples').disable_auto_if(meson.is_subproject())
if not wanted.allowed()
  subdir_done()
endif

# This example reads the keyboard from a POSIX terminal.
if have_gstreamer and cpp.has_header('termios.h')
  executable('live_camera', 'live_camera.cpp', dependencies: gst_video_dep)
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
      gst_video_dep,
      opencv_core_dep,
      opencv_modules['imgproc'],
      opencv_modules['video'],
    ],
  )
endif
