/* A stand-in for libhackrf. What it transmits goes to the file "sent". */
#include "standin.h"
#include <libhackrf/hackrf.h>
#include <pthread.h>

enum { TRANSFERS = 4, TRANSFER_BYTES = 262144, USB_ACCESS = -3 };

struct hackrf_device {
	struct radio radio;
	uint32_t lna, vga;
	atomic_int streaming;
	int started;
	pthread_t thread;
	hackrf_sample_block_cb_fn callback;
	hackrf_flush_cb_fn flushed;
	void *context, *flush_context;
	/* The transfers that are under way, from the oldest, and their lengths. */
	uint8_t buffers[TRANSFERS][TRANSFER_BYTES];
	int lengths[TRANSFERS], oldest, queued;
};

static hackrf_device boards[MAX_RADIOS];

#define NOTE(...) note(device->radio.index, __VA_ARGS__)

int hackrf_init() { return HACKRF_SUCCESS; }

const char *hackrf_error_name(enum hackrf_error errcode)
{
	if (errcode != HACKRF_ERROR_LIBUSB)
		return "invalid parameter(s)";
	return open_error == USB_ACCESS ? "Access denied (insufficient permissions)" : "Resource busy";
}

hackrf_device_list_t *hackrf_device_list()
{
	hackrf_device_list_t *list = calloc(1, sizeof *list);
	list->serial_numbers = calloc(MAX_RADIOS, sizeof(char *));
	list->devicecount = plugged_in();
	for (int i = 0; i < list->devicecount && open_error != USB_ACCESS; i++)
		list->serial_numbers[i] = serials[i];
	return list;
}

void hackrf_device_list_free(hackrf_device_list_t *list)
{
	free(list->serial_numbers);
	free(list);
}

int hackrf_device_list_open(hackrf_device_list_t *list, int idx, hackrf_device **device)
{
	if (open_error || atomic_exchange(&boards[idx].radio.open, 1))
		return HACKRF_ERROR_LIBUSB;
	*device = &boards[idx];
	boards[idx].radio.index = idx;
	return note(idx, "open");
}

int hackrf_close(hackrf_device *device)
{
	if (device->started)
		abort();
	device->radio.open = 0;
	return NOTE("close");
}

int hackrf_set_sample_rate_manual(hackrf_device *device, const uint32_t freq_hz, const uint32_t divider)
{
	device->radio.rate = (double)freq_hz / divider;
	return NOTE("rate %.0f", device->radio.rate);
}

int hackrf_set_freq(hackrf_device *device, const uint64_t freq_hz)
{
	device->radio.center_hz = freq_hz;
	return NOTE("center %.0f", device->radio.center_hz);
}

int hackrf_set_lna_gain(hackrf_device *device, uint32_t value)
{
	if (value > 40)
		return HACKRF_ERROR_INVALID_PARAM;
	device->lna = value & ~7;
	device->radio.gain_db = device->lna + device->vga;
	return NOTE("lna %u", device->lna);
}

int hackrf_set_vga_gain(hackrf_device *device, uint32_t value)
{
	if (value > 62)
		return HACKRF_ERROR_INVALID_PARAM;
	device->vga = value & ~1;
	device->radio.gain_db = device->lna + device->vga;
	return NOTE("vga %u", device->vga);
}

int hackrf_set_txvga_gain(hackrf_device *device, uint32_t value)
{
	return value > 47 ? HACKRF_ERROR_INVALID_PARAM : NOTE("txvga %u", value);
}

int hackrf_set_amp_enable(hackrf_device *device, const uint8_t value) { return NOTE("amp %d", value); }
int hackrf_set_antenna_enable(hackrf_device *device, const uint8_t value) { return NOTE("bias %d", value); }
int hackrf_is_streaming(hackrf_device *device) { return device->streaming ? HACKRF_TRUE : HACKRF_ERROR_STREAMING_STOPPED; }

int hackrf_get_m0_state(hackrf_device *device, hackrf_m0_state *value)
{
	memset(value, 0xff, sizeof *value);
	value->num_shortfalls = fault == DROP && faulted;
	return HACKRF_SUCCESS;
}

static void *receiving(void *argument)
{
	hackrf_device *device = argument;
	hackrf_transfer transfer = {device, device->buffers[0], TRANSFER_BYTES, TRANSFER_BYTES, .rx_ctx = device->context};
	while (device->streaming && await(&device->radio, TRANSFER_BYTES / 2)) {
		receive(&device->radio, transfer.buffer, TRANSFER_BYTES / 2, 0);
		if (device->callback(&transfer) != 0)
			break;
	}
	device->streaming = 0;
	return NULL;
}

/* refill asks for one more transfer. One on which the callback says stop is not sent. */
static void refill(hackrf_device *device)
{
	int slot = (device->oldest + device->queued) % TRANSFERS;
	hackrf_transfer transfer = {device, device->buffers[slot], TRANSFER_BYTES, TRANSFER_BYTES, .tx_ctx = device->context};
	if (device->callback(&transfer) != 0 || transfer.valid_length <= 0) {
		device->streaming = 0;
		return;
	}
	device->lengths[slot] = transfer.valid_length;
	device->queued++;
}

/* A stop before the flush loses the transfers that are under way. */
static void *transmitting(void *argument)
{
	hackrf_device *device = argument;
	while (device->queued > 0 && await(&device->radio, device->lengths[device->oldest] / 2)) {
		FILE *sent = beside("sent", "ab");
		fwrite(device->buffers[device->oldest], 1, device->lengths[device->oldest], sent);
		fclose(sent);
		device->oldest = (device->oldest + 1) % TRANSFERS;
		device->queued--;
		if (device->streaming)
			refill(device);
	}
	device->streaming = 0;
	if (device->queued == 0 && device->flushed) {
		NOTE("flushed");
		device->flushed(device->flush_context, 1);
	}
	return NULL;
}

static int start(hackrf_device *device, hackrf_sample_block_cb_fn callback, void *context, void *(*work)(void *))
{
	device->callback = callback;
	device->context = context;
	device->streaming = device->started = 1;
	device->oldest = device->queued = 0;
	/* The first transfers are filled on the caller's thread. */
	while (work == transmitting && device->streaming && device->queued < TRANSFERS)
		refill(device);
	begin(&device->radio);
	return pthread_create(&device->thread, NULL, work, device) ? HACKRF_ERROR_THREAD : HACKRF_SUCCESS;
}

static int stop(hackrf_device *device)
{
	device->radio.running = 0;
	if (device->started)
		pthread_join(device->thread, NULL);
	device->started = 0;
	return NOTE("stop");
}

int hackrf_start_rx(hackrf_device *device, hackrf_sample_block_cb_fn callback, void *rx_ctx)
{
	return start(device, callback, rx_ctx, receiving);
}

int hackrf_start_tx(hackrf_device *device, hackrf_sample_block_cb_fn callback, void *tx_ctx)
{
	NOTE("transmit");
	return start(device, callback, tx_ctx, transmitting);
}

int hackrf_enable_tx_flush(hackrf_device *device, hackrf_flush_cb_fn callback, void *flush_ctx)
{
	device->flushed = callback;
	device->flush_context = flush_ctx;
	return HACKRF_SUCCESS;
}

int hackrf_stop_rx(hackrf_device *device) { return stop(device); }
int hackrf_stop_tx(hackrf_device *device) { return stop(device); }
