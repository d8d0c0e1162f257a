package measure

// StandardOf returns the standard of a protocol in one of the receiver's modes, or nil.
func StandardOf(protocol, mode string) *Standard {
	if protocol == "nxdn" && mode == "4800" {
		return NXDN4800
	}
	if standards := standardsOf[protocol]; standards != nil {
		return standards[0]
	}
	return nil
}

// SpacingHz is the width of a channel.
func (s *Standard) SpacingHz() float64 { return s.spacingHz }

// NominalHz is the nearest frequency that a channel may have.
func (s *Standard) NominalHz(hertz float64) float64 { return hertz - s.offRaster(hertz) }
