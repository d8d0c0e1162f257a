/* A stand-in for librtlsdr, with what Trunkwave and rtl_tcp call. */
#include "standin.h"
#include <rtl-sdr.h>

enum { USB_ACCESS = -3, USB_BUSY = -6 };

struct rtlsdr_dev {
	struct radio radio;
	int ppm, manual, was_reset;
	atomic_int reading;
};

static rtlsdr_dev_t dongles[MAX_RADIOS];

#define NOTE(...) note(dev->radio.index, __VA_ARGS__)

uint32_t rtlsdr_get_device_count(void) { return plugged_in(); }
const char *rtlsdr_get_device_name(uint32_t index) { return "Stand-in"; }

int rtlsdr_get_device_usb_strings(uint32_t index, char *manufact, char *product, char *serial)
{
	if (open_error == USB_ACCESS)
		return open_error;
	strcpy(manufact, "Trunkwave");
	strcpy(product, "stand-in");
	strcpy(serial, serials[index]);
	return 0;
}

int rtlsdr_open(rtlsdr_dev_t **dev, uint32_t index)
{
	rtlsdr_dev_t *d = &dongles[index];
	if (open_error)
		return open_error;
	if (atomic_exchange(&d->radio.open, 1))
		return USB_BUSY;
	d->radio.index = index;
	d->radio.center_hz = d->ppm = d->manual = d->was_reset = 0;
	*dev = d;
	return note(index, "open");
}

int rtlsdr_close(rtlsdr_dev_t *dev)
{
	if (dev->reading)
		abort();
	dev->radio.open = 0;
	return NOTE("close");
}

int rtlsdr_set_center_freq(rtlsdr_dev_t *dev, uint32_t freq)
{
	if (freq < 24000000 || freq > 1766000000)
		return -1;
	dev->radio.center_hz = freq;
	return NOTE("center %u", freq);
}

int rtlsdr_set_sample_rate(rtlsdr_dev_t *dev, uint32_t rate)
{
	dev->radio.rate = rate;
	return NOTE("rate %u", rate);
}

int rtlsdr_set_freq_correction(rtlsdr_dev_t *dev, int ppm)
{
	if (ppm == dev->ppm)
		return -2;
	if (dev->radio.center_hz == 0)
		return -1; /* The library retunes. */
	return NOTE("ppm %d", dev->ppm = ppm);
}

enum rtlsdr_tuner rtlsdr_get_tuner_type(rtlsdr_dev_t *dev) { return RTLSDR_TUNER_R820T; }

int rtlsdr_get_tuner_gains(rtlsdr_dev_t *dev, int *gains)
{
	/* Some of an R820T's: the caller must ask, and not assume. */
	static const int tenths[] = {0, 77, 144, 207, 280, 328, 386, 445, 496};
	if (gains)
		memcpy(gains, tenths, sizeof tenths);
	return sizeof tenths / sizeof *tenths;
}

int rtlsdr_set_tuner_gain_mode(rtlsdr_dev_t *dev, int manual) { return NOTE("manual %d", dev->manual = manual); }

int rtlsdr_set_tuner_gain(rtlsdr_dev_t *dev, int gain)
{
	if (!dev->manual)
		return -1;
	dev->radio.gain_db = gain / 10.0;
	return NOTE("gain %d", gain);
}

int rtlsdr_set_agc_mode(rtlsdr_dev_t *dev, int on) { return NOTE("agc %d", on); }
int rtlsdr_set_bias_tee(rtlsdr_dev_t *dev, int on) { return NOTE("bias %d", on); }
int rtlsdr_set_direct_sampling(rtlsdr_dev_t *dev, int on) { return NOTE("direct %d", on); }
int rtlsdr_set_offset_tuning(rtlsdr_dev_t *dev, int on) { return NOTE("offset %d", on); }
int rtlsdr_set_testmode(rtlsdr_dev_t *dev, int on) { return NOTE("test %d", on); }
int rtlsdr_set_tuner_if_gain(rtlsdr_dev_t *dev, int stage, int gain) { return NOTE("if %d %d", stage, gain); }
int rtlsdr_set_xtal_freq(rtlsdr_dev_t *dev, uint32_t rtl, uint32_t tuner) { return NOTE("xtal %u %u", rtl, tuner); }

int rtlsdr_reset_buffer(rtlsdr_dev_t *dev)
{
	dev->was_reset = 1;
	return 0;
}

int rtlsdr_read_async(rtlsdr_dev_t *dev, rtlsdr_read_async_cb_t cb, void *ctx, uint32_t buf_num, uint32_t buf_len)
{
	if (!dev->was_reset)
		return -1;
	if (buf_len == 0 || buf_len % 512)
		buf_len = 262144;
	unsigned char *buffer = malloc(buf_len);
	dev->reading = 1;
	for (begin(&dev->radio); await(&dev->radio, buf_len / 2);) {
		receive(&dev->radio, buffer, buf_len / 2, 1);
		cb(buffer, buf_len, ctx);
		/* The buffer is the library's again. */
		memset(buffer, 0, buf_len);
	}
	free(buffer);
	dev->radio.running = dev->reading = 0;
	return 0;
}

int rtlsdr_cancel_async(rtlsdr_dev_t *dev) { return atomic_exchange(&dev->radio.running, 0) ? 0 : -2; }
