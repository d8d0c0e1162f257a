package hw

import (
	"fmt"
	"testing"
)

func TestNames(t *testing.T) {
	const utc, local = " 2024-03-05 14:15:16 name", " 2024-03-05 14:15:16 name, as local time"
	for name, want := range map[string]string{
		"gqrx_20240305_141516_460125000_1800000_fc.raw":             "cf32 1800000 460125000" + utc,
		"gqrx_20240305_141516_460125000.wav":                        " 0 460125000" + utc,
		"HackRF_20240305_141516Z_460125kHz_IQ.wav":                  " 0 460125000" + local,
		"SDRSharp_20240305_141516Z_460125000Hz_IQ.wav":              " 0 460125000" + utc,
		"my SDRSharp_20240305_141516Z_taxi_7100kHz_IQ 2k.wav":       " 0 7100000" + utc,
		"baseband_460125000Hz_14-15-16_05-03-2024.wav":              " 0 460125000" + local,
		"HDSDR_20240305_141516Z_460125kHz_RF.wav":                   " 0 460125000" + utc,
		"SDRuno_20240305_141516Z_460125kHz.wav":                     " 0 460125000" + utc,
		"SDRconnect_IQ_20240305_141516_460125000HZ.wav":             " 0 460125000" + local,
		"site.2024-03-05T14_15_16_250.sdriq":                        " 0 0 2024-03-05 14:15:16.25 name",
		"20240305_141516_460125000_Control 1_baseband.wav":          " 0 460125000" + local,
		"RTL2832_460125000_baseband_20240305_141516.wav":            " 0 460125000" + local,
		"HackRF-20240305_141516-433_92MHz-2_4MSps-28MHz.complex16s": "cs8 2400000 433920000" + local,
		"RTL-SDR-20240305_141516-1_2GHz-250KSps.complex32u":         "cu16 250000 1200000000" + local,
		"g001_433.92M_250k.cu8":                                     "cu8 250000 433920000",
		"a_868M_1k_433.92MHz_1024ksps.DATA.gz":                      "cu8 1024000 433920000",
		"rtlsdr_868.625M_2M4_issue48.cu8":                           "cu8 2400000 868625000",
		"Nîmes 460,1 MHz 2.4 Msps.CFILE":                            "cf32 2400000 460100000",
		"tmo_468m125_32k_cs16_iq.bin":                               "cs16 32000 468125000",
		"hf_7.1M_250k.cs8":                                          "cs8 250000 7100000",
		"dmr_48kHz_12.5k.s16":                                       "s16 48000 0",
		"nxdn48_4k8_10min_5GB_20km.cf32":                            "cf32 0 0",
		"x_20241399_999999.complex16u":                              "cu8 0 0",
	} {
		n := parseName(name)
		got := fmt.Sprintf("%s %.0f %.0f", n.format, n.rate, n.center)
		if n.start.origin != "" {
			got += n.start.value.Format(" 2006-01-02 15:04:05.999 ") + string(n.start.origin)
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}
