"""GNU Radio's polyphase channelizer, set as liquid.c sets liquid-dsp's."""
import time

import numpy
from gnuradio import blocks, gr
from gnuradio.filter import pfb

CHANNELS, SAMPLES = 192, 12_000_000

places = numpy.arange(8 * CHANNELS) - (8 * CHANNELS - 1) / 2
taps = numpy.sinc(places / CHANNELS) * numpy.kaiser(len(places), 5.65) / CHANNELS
noise = numpy.random.default_rng(1).normal(size=2 * 96_000).view(complex)

graph = gr.top_block()
bank = pfb.channelizer_ccf(CHANNELS, taps.tolist(), 2)
sink = blocks.null_sink(gr.sizeof_gr_complex)
graph.connect(blocks.vector_source_c(noise.tolist(), True), blocks.head(gr.sizeof_gr_complex, SAMPLES), bank)
for channel in range(CHANNELS):
    graph.connect((bank, channel), (sink, channel))
start = time.process_time()
graph.run()
print(SAMPLES / (time.process_time() - start) / 1e6)
