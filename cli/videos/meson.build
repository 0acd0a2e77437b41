video_sources = files('videos.cpp')
video_deps = []
foreach name : ['libavcodec', 'libavfilter', 'libavformat', 'libavutil', 'libswscale']
  video_deps += dependency(name, include_type: 'system', required: wanted)
endforeach
