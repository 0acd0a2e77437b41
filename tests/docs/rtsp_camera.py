"""Serves two seconds of video and sound by RTSP on loopback, and prints the address."""

import gi

gi.require_versions({"Gst": "1.0", "GstRtspServer": "1.0"})
from gi.repository import GLib, Gst, GstRtspServer  # noqa: E402

Gst.init(None)
factory = GstRtspServer.RTSPMediaFactory()
factory.set_launch("videotestsrc num-buffers=20 ! video/x-raw,format=I420,framerate=10/1 "
                   "! x264enc tune=zerolatency ! rtph264pay name=pay0 "
                   "audiotestsrc num-buffers=16 ! alawenc ! rtppcmapay name=pay1")
server = GstRtspServer.RTSPServer(address="127.0.0.1", service="0")
server.get_mount_points().add_factory("/camera", factory)
server.attach()
print(f"rtsp://127.0.0.1:{server.get_bound_port()}/camera", flush=True)
GLib.MainLoop().run()
