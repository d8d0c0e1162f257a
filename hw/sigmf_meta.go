package hw

const (
	sigmfMetaExtension    = ".sigmf-meta"
	sigmfDataExtension    = ".sigmf-data"
	sigmfArchiveExtension = ".sigmf"
	sigmfVersion          = "1.2.5"
)

// sigmfMeta is the part of SigMF's metadata that concerns the samples.
type sigmfMeta struct {
	Global      sigmfGlobal    `json:"global"`
	Captures    []sigmfCapture `json:"captures"`
	Annotations []struct{}     `json:"annotations"`
}

type sigmfGlobal struct {
	Datatype string  `json:"core:datatype"`
	Version  string  `json:"core:version"`
	Rate     float64 `json:"core:sample_rate,omitempty"`
	Recorder string  `json:"core:recorder,omitempty"`
}

type sigmfCapture struct {
	SampleStart int64   `json:"core:sample_start"`
	GlobalIndex *int64  `json:"core:global_index,omitempty"`
	Frequency   float64 `json:"core:frequency,omitempty"`
	Datetime    string  `json:"core:datetime,omitempty"`
}

var sigmfNumbers = map[number]string{
	uint8Number: "u8", int8Number: "i8", uint16Number: "u16", int16Number: "i16",
	uint32Number: "u32", int32Number: "i32", float32Number: "f32", float64Number: "f64",
}
