/* What the stand-ins for librtlsdr and libhackrf share. Each keeps its files beside
 * itself: it obeys "cues", plays "capture" (cf32) in a loop, and appends to "log". */
#define _GNU_SOURCE
#include <complex.h>
#include <dlfcn.h>
#include <math.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { MAX_RADIOS = 4 };
enum fault { NO_FAULT, UNPLUG, STALL, DROP };

/* The cues are those of radiotest.Cues, in its order. */
static int open_error, fault, absences, radios;
static double fault_after, head_start, capture_hz, unity_gain;
static char serials[MAX_RADIOS][64];

static char directory[4096];
static float complex *capture;
static size_t capture_length;
static atomic_int faulted, absent;

static FILE *beside(const char *name, const char *mode)
{
	char path[sizeof directory + 16];
	snprintf(path, sizeof path, "%s/%s", directory, name);
	FILE *file = fopen(path, mode);
	if (!file)
		abort();
	return file;
}

__attribute__((constructor)) static void read_cues(void)
{
	Dl_info self;
	dladdr(directory, &self);
	snprintf(directory, sizeof directory, "%s", self.dli_fname);
	*strrchr(directory, '/') = 0;

	FILE *file = beside("cues", "r");
	if (fscanf(file, "%d %d %lf %d %lf %lf %lf", &open_error, &fault, &fault_after, &absences, &head_start,
		   &capture_hz, &unity_gain) != 7)
		abort();
	while (radios < MAX_RADIOS && fscanf(file, "%63s", serials[radios]) == 1)
		radios++;
	fclose(file);

	file = beside("capture", "rb");
	fseek(file, 0, SEEK_END);
	capture_length = ftell(file) / sizeof *capture;
	rewind(file);
	capture = malloc(capture_length * sizeof *capture);
	if (fread(capture, sizeof *capture, capture_length, file) != capture_length)
		abort();
	fclose(file);
}

/* note logs a call, and returns the libraries' code for success. */
__attribute__((format(printf, 2, 3))) static int note(int radio, const char *format, ...)
{
	FILE *file = beside("log", "a");
	va_list arguments;
	va_start(arguments, format);
	fprintf(file, "%s ", serials[radio]);
	vfprintf(file, format, arguments);
	fputc('\n', file);
	va_end(arguments);
	fclose(file);
	return 0;
}

/* plugged_in is the number of radios that a listing finds. */
static int plugged_in(void)
{
	if (absent == 0)
		return radios;
	absent--;
	return 0;
}

static double now(void)
{
	struct timespec t;
	clock_gettime(CLOCK_MONOTONIC, &t);
	return t.tv_sec + t.tv_nsec * 1e-9;
}

/* A radio is the state of one device. */
struct radio {
	int index;
	atomic_int open, running;
	_Atomic double rate, center_hz, gain_db;
	/* seconds of signal have been made since began. */
	double began, seconds;
	size_t position;
	double complex phase;
};

static void begin(struct radio *r)
{
	r->began = now() - head_start;
	r->seconds = r->position = 0;
	r->phase = 1;
	r->running = 1;
}

/* await waits until that many more samples are due. It returns 0 once the radio has
 * been stopped or unplugged. The cued fault happens once. */
static int await(struct radio *r, size_t samples)
{
	if (fault != NO_FAULT && r->seconds >= fault_after && !atomic_exchange(&faulted, 1)) {
		note(r->index, "fault");
		absent = absences;
		while (fault == STALL && r->running)
			usleep(2000);
		if (fault != DROP)
			return 0;
		r->began += 0.5;
	}
	r->seconds += samples / r->rate;
	while (r->running && now() < r->began + r->seconds)
		usleep(2000);
	return r->running;
}

/* convert has mid-scale at 127.5 if is_unsigned, and otherwise at 0. */
static uint8_t convert(float level, int is_unsigned)
{
	float raised = level * 128 + (is_unsigned ? 128 : 128.5f);
	uint8_t byte = raised < 0 ? 0 : raised > 255 ? 255 : (uint8_t)raised;
	return is_unsigned ? byte : byte ^ 0x80;
}

/* receive fills a buffer as the tuning and the gain make the capture look. */
static void receive(struct radio *r, uint8_t *buffer, size_t samples, int is_unsigned)
{
	double offset = capture_hz ? (capture_hz - r->center_hz) / r->rate : 0;
	double complex turn = cexp(2 * M_PI * I * offset);
	float scale = fabs(offset) > 0.5 ? 0 : unity_gain ? pow(10, (r->gain_db - unity_gain) / 20) : 1;
	for (size_t i = 0; i < samples; i++) {
		float complex sample = scale * capture[r->position] * r->phase;
		buffer[2 * i] = convert(crealf(sample), is_unsigned);
		buffer[2 * i + 1] = convert(cimagf(sample), is_unsigned);
		r->phase *= turn;
		if (++r->position == capture_length)
			r->position = 0;
	}
}
