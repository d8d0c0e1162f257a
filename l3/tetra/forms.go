package tetra

import mac "github.com/trunkwave/trunkwave/mac/tetra"

// formsOf lists the PDUs that an entity sends on a link. A sub-type stands
// before the row that takes the rest of its type.
func formsOf(owner entity, link mac.Link) []form {
	var downlink, uplink []form
	switch owner {
	case entityCMCE:
		downlink, uplink = cmceDownlink, cmceUplink
	case entityMM:
		downlink, uplink = mmDownlink, mmUplink
	case entityMLE:
		downlink, uplink = mleDownlink, mleUplink
	case entitySNDCP:
		downlink, uplink = sndcpDownlink, sndcpUplink
	}
	if link == mac.Uplink {
		return uplink
	}
	return downlink
}

// Table 14.66.
var (
	cmceDownlink = []form{
		{"D-ALERT", 5, 0b00000, blank[dAlert]},
		{"D-CALL PROCEEDING", 5, 0b00001, blank[dCallProceeding]},
		{"D-CONNECT", 5, 0b00010, blank[dConnect]},
		{"D-CONNECT ACKNOWLEDGE", 5, 0b00011, blank[dConnectAcknowledge]},
		{"D-DISCONNECT", 5, 0b00100, blank[dRelease]},
		{"D-INFO", 5, 0b00101, blank[dInfo]},
		{"D-RELEASE", 5, 0b00110, blank[dRelease]},
		{"D-SETUP", 5, 0b00111, blank[dSetup]},
		{"D-STATUS", 5, 0b01000, blank[dStatus]},
		{"D-TX CEASED", 5, 0b01001, blank[dTxCeased]},
		{"D-TX CONTINUE", 5, 0b01010, blank[dTxContinue]},
		{"D-TX GRANTED", 5, 0b01011, blank[dTxGranted]},
		{"D-TX WAIT", 5, 0b01100, blank[dTxCeased]},
		{"D-TX INTERRUPT", 5, 0b01101, blank[dTxGranted]},
		{"D-CALL RESTORE", 5, 0b01110, blank[dCallRestore]},
		{"D-SDS-DATA", 5, 0b01111, blank[dSDSData]},
		{"D-FACILITY", 5, 0b10000, blank[facility]},
		{"CMCE FUNCTION NOT SUPPORTED", 5, 0b11111, blank[cmceNotSupported]},
	}
	cmceUplink = []form{
		{"U-ALERT", 5, 0b00000, blank[uAlert]},
		{"U-CONNECT", 5, 0b00010, blank[uConnect]},
		{"U-DISCONNECT", 5, 0b00100, blank[uRelease]},
		{"U-INFO", 5, 0b00101, blank[uInfo]},
		{"U-RELEASE", 5, 0b00110, blank[uRelease]},
		{"U-SETUP", 5, 0b00111, blank[uSetup]},
		{"U-STATUS", 5, 0b01000, blank[uStatus]},
		{"U-TX CEASED", 5, 0b01001, blank[uTxCeased]},
		{"U-TX DEMAND", 5, 0b01010, blank[uTxDemand]},
		{"U-CALL RESTORE", 5, 0b01110, blank[uCallRestore]},
		{"U-SDS-DATA", 5, 0b01111, blank[uSDSData]},
		{"U-FACILITY", 5, 0b10000, blank[facility]},
		{"CMCE FUNCTION NOT SUPPORTED", 5, 0b11111, blank[cmceNotSupported]},
	}
)

// Table 16.75, with the sub-types of tables 16.92 and 16.93 and of part 7,
// tables A.40 and A.85.
var (
	mmDownlink = []form{
		{"D-OTAR CCK PROVIDE", 8, 0b0000_0000, blank[cckProvide]},
		{"D-OTAR SCK PROVIDE", 8, 0b0000_0010, blank[sckProvide]},
		{"D-OTAR SCK REJECT", 8, 0b0000_0011, blank[sckReject]},
		{"D-OTAR GCK PROVIDE", 8, 0b0000_0100, blank[gckProvide]},
		{"D-OTAR GCK REJECT", 8, 0b0000_0101, blank[gckReject]},
		{"D-OTAR KEY ASSOCIATE DEMAND", 8, 0b0000_0110, blank[keyAssociateDemand]},
		{"D-OTAR NEWCELL", 8, 0b0000_0111, blank[otarNewCell]},
		{"D-OTAR GSKO PROVIDE", 8, 0b0000_1000, blank[gskoProvide]},
		{"D-OTAR GSKO REJECT", 8, 0b0000_1001, blank[gskoReject]},
		{"D-OTAR KEY DELETE DEMAND", 8, 0b0000_1010, blank[keyDeleteDemand]},
		{"D-OTAR KEY STATUS DEMAND", 8, 0b0000_1011, blank[keyStatusDemand]},
		{"D-OTAR CMG GTSI PROVIDE", 8, 0b0000_1100, blank[cmgGTSI]},
		{"D-DM-SCK ACTIVATE DEMAND", 8, 0b0000_1101, blank[dmSCKActivateDemand]},
		{"D-OTAR", 4, 0b0000, blank[opaque]},
		{"D-AUTHENTICATION DEMAND", 6, 0b0001_00, blank[dAuthenticationDemand]},
		{"D-AUTHENTICATION RESPONSE", 6, 0b0001_01, blank[dAuthenticationResponse]},
		{"D-AUTHENTICATION RESULT", 6, 0b0001_10, blank[authenticationResult]},
		{"D-AUTHENTICATION REJECT", 6, 0b0001_11, blank[authenticationReject]},
		{"D-CK CHANGE DEMAND", 4, 0b0010, blank[ckChangeDemand]},
		{"D-DISABLE", 4, 0b0011, blank[dDisable]},
		{"D-ENABLE", 4, 0b0100, blank[dEnable]},
		{"D-LOCATION UPDATE ACCEPT", 4, 0b0101, blank[dLocationUpdateAccept]},
		{"D-LOCATION UPDATE COMMAND", 4, 0b0110, blank[dLocationUpdateCommand]},
		{"D-LOCATION UPDATE REJECT", 4, 0b0111, blank[dLocationUpdateReject]},
		{"D-LOCATION UPDATE PROCEEDING", 4, 0b1001, blank[dLocationUpdateProceeding]},
		{"D-ATTACH/DETACH GROUP IDENTITY", 4, 0b1010, blank[dAttach]},
		{"D-ATTACH/DETACH GROUP IDENTITY ACKNOWLEDGEMENT", 4, 0b1011, blank[dAttachAcknowledgement]},
		{"D-CHANGE OF ENERGY SAVING MODE REQUEST", 10, 0b1100_000001, blank[dEnergySaving]},
		{"D-CHANGE OF ENERGY SAVING MODE RESPONSE", 10, 0b1100_000010, blank[dEnergySaving]},
		{"D-DUAL WATCH MODE RESPONSE", 10, 0b1100_000011, blank[dDualWatchResponse]},
		{"D-TERMINATING DUAL WATCH MODE RESPONSE", 10, 0b1100_000100, blank[dDualWatchEnd]},
		{"D-CHANGE OF DUAL WATCH MODE REQUEST", 10, 0b1100_000101, blank[dDualWatchChange]},
		{"D-MS FREQUENCY BANDS REQUEST", 10, 0b1100_000111, blank[dFrequencyBandsRequest]},
		{"D-DISTANCE REPORTING REQUEST", 10, 0b1100_001000, blank[dDistanceReporting]},
		{"D-MM STATUS", 4, 0b1100, blank[otherStatus]},
		{"MM PDU/FUNCTION NOT SUPPORTED", 4, 0b1111, blank[dMMNotSupported]},
	}
	mmUplink = []form{
		{"U-AUTHENTICATION DEMAND", 6, 0b0000_00, blank[uAuthenticationDemand]},
		{"U-AUTHENTICATION RESPONSE", 6, 0b0000_01, blank[uAuthenticationResponse]},
		{"U-AUTHENTICATION RESULT", 6, 0b0000_10, blank[authenticationResult]},
		{"U-AUTHENTICATION REJECT", 6, 0b0000_11, blank[authenticationReject]},
		{"U-ITSI DETACH", 4, 0b0001, blank[uITSIDetach]},
		{"U-LOCATION UPDATE DEMAND", 4, 0b0010, blank[uLocationUpdateDemand]},
		{"U-CHANGE OF ENERGY SAVING MODE REQUEST", 10, 0b0011_000001, blank[uEnergySaving]},
		{"U-CHANGE OF ENERGY SAVING MODE RESPONSE", 10, 0b0011_000010, blank[uEnergySaving]},
		{"U-DUAL WATCH MODE REQUEST", 10, 0b0011_000011, blank[uDualWatchRequest]},
		{"U-TERMINATING DUAL WATCH MODE REQUEST", 10, 0b0011_000100, blank[uDualWatchEnd]},
		{"U-CHANGE OF DUAL WATCH MODE RESPONSE", 10, 0b0011_000101, blank[uDualWatchChange]},
		{"U-START OF DIRECT MODE OPERATION", 10, 0b0011_000110, blank[uDirectModeStart]},
		{"U-MS FREQUENCY BANDS INFORMATION", 10, 0b0011_000111, blank[uFrequencyBands]},
		{"U-MM STATUS", 4, 0b0011, blank[otherStatus]},
		{"U-CK CHANGE RESULT", 4, 0b0100, blank[ckChangeResult]},
		{"U-OTAR CCK DEMAND", 8, 0b0101_0000, blank[cckDemand]},
		{"U-OTAR CCK RESULT", 8, 0b0101_0001, blank[cckResult]},
		{"U-OTAR SCK DEMAND", 8, 0b0101_0010, blank[sckDemand]},
		{"U-OTAR SCK RESULT", 8, 0b0101_0011, blank[sckResult]},
		{"U-OTAR GCK DEMAND", 8, 0b0101_0100, blank[gckDemand]},
		{"U-OTAR GCK RESULT", 8, 0b0101_0101, blank[gckResult]},
		{"U-OTAR KEY ASSOCIATE STATUS", 8, 0b0101_0110, blank[keyAssociateStatus]},
		{"U-OTAR PREPARE", 8, 0b0101_0111, blank[otarPrepare]},
		{"U-OTAR GSKO DEMAND", 8, 0b0101_1000, blank[networkOption]},
		{"U-OTAR GSKO RESULT", 8, 0b0101_1001, blank[gskoResult]},
		{"U-OTAR KEY DELETE RESULT", 8, 0b0101_1010, blank[keyDeleteResult]},
		{"U-OTAR KEY STATUS RESPONSE", 8, 0b0101_1011, blank[keyStatusResponse]},
		{"U-OTAR CMG GTSI RESULT", 8, 0b0101_1100, blank[cmgGTSI]},
		{"U-DM-SCK ACTIVATE RESULT", 8, 0b0101_1101, blank[dmSCKActivateResult]},
		{"U-OTAR", 4, 0b0101, blank[opaque]},
		{"U-INFORMATION PROVIDE", 8, 0b0110_0000, blank[uInformationProvide]},
		{"U-ATTACH/DETACH GROUP IDENTITY", 4, 0b0111, blank[uAttach]},
		{"U-ATTACH/DETACH GROUP IDENTITY ACKNOWLEDGEMENT", 4, 0b1000, blank[uAttachAcknowledgement]},
		{"U-TEI PROVIDE", 4, 0b1001, blank[uTEIProvide]},
		{"U-DISABLE STATUS", 4, 0b1011, blank[uDisableStatus]},
		{"MM PDU/FUNCTION NOT SUPPORTED", 4, 0b1111, blank[uMMNotSupported]},
	}
)

// Tables 18.85 and 18.86.
var (
	mleDownlink = []form{
		{"D-NEW-CELL", 3, 0b000, blank[dNewCell]},
		{"D-PREPARE-FAIL", 3, 0b001, blank[dPrepareFail]},
		{"D-NWRK-BROADCAST", 3, 0b010, blank[dNetworkBroadcast]},
		{"D-NWRK-BROADCAST EXTENSION", 3, 0b011, blank[dNetworkBroadcastExtension]},
		{"D-RESTORE-ACK", 3, 0b100, blank[dRestoreAck]},
		{"D-RESTORE-FAIL", 3, 0b101, blank[dRestoreFail]},
		{"D-CHANNEL RESPONSE", 3, 0b110, blank[dChannelResponse]},
		{"D-NWRK-BROADCAST-DA", 7, 0b111_0000, blank[dNetworkBroadcastDA]},
		{"D-NWRK-BROADCAST REMOVE", 7, 0b111_0001, blank[dNetworkBroadcastRemove]},
	}
	mleUplink = []form{
		{"U-PREPARE", 3, 0b000, blank[uPrepare]},
		{"U-PREPARE-DA", 3, 0b001, blank[uPrepareDA]},
		{"U-IRREGULAR CHANNEL ADVICE", 3, 0b010, blank[uIrregularChannelAdvice]},
		{"U-CHANNEL CLASS ADVICE", 3, 0b011, blank[uChannelClassAdvice]},
		{"U-RESTORE", 3, 0b100, blank[uRestore]},
		{"U-CHANNEL REQUEST", 3, 0b110, blank[uChannelRequest]},
	}
)

// Table 28.121.
var (
	sndcpDownlink = sndcpForms("SN-ACTIVATE PDP CONTEXT ACCEPT", "SN-PAGE REQUEST")
	sndcpUplink   = sndcpForms("SN-ACTIVATE PDP CONTEXT DEMAND", "SN-PAGE RESPONSE")
)

func sndcpForms(activate, page string) []form {
	var forms []form
	for code, name := range []string{
		activate, "SN-DEACTIVATE PDP CONTEXT ACCEPT", "SN-DEACTIVATE PDP CONTEXT DEMAND",
		"SN-ACTIVATE PDP CONTEXT REJECT", "SN-UNITDATA", "SN-DATA", "SN-DATA TRANSMIT REQUEST",
		"SN-DATA TRANSMIT RESPONSE", "SN-END OF DATA", "SN-RECONNECT", page, "SN-NOT SUPPORTED",
		"SN-DATA PRIORITY", "SN-MODIFY",
	} {
		forms = append(forms, form{name, 4, uint64(code), blank[opaque]})
	}
	return forms
}
