package tsdu

// Op is an operation code, in its low octet, and the space that the code is of.
type Op uint16

// The spaces of codes.
const (
	Transport Op = iota << 8 // TSDUs (4.5)
	Voice                    // UI_VCH frames
	Circuit                  // UI_CD frames
	uncoded
)

// The operation codes.
const (
	// Any application.
	DReject           Op = 0x08
	DRefusal          Op = 0x09
	UEnd              Op = 0x0a
	DBackCCH          Op = 0x0b
	DRelease          Op = 0x0c
	UAbort            Op = 0x0d
	UTerminate        Op = 0x0e
	DHookOnInvitation Op = 0x0f
	DReturn           Op = 0x10
	DAuthentication   Op = 0x13
	UAuthentication   Op = 0x14
	DAuthorisation    Op = 0x16

	// Transport management.
	UEventReport      Op = 0x11
	DCallWaiting      Op = 0x12
	UErrorReport      Op = 0x17
	DChannelInit      Op = 0x18
	DBroadcastWaiting Op = 0x69

	// Registration.
	URegistrationReq     Op = 0x20
	DRegistrationNak     Op = 0x21
	DRegistrationAck     Op = 0x22
	DForcedRegistration  Op = 0x23
	ULocationActivity    Op = 0x24
	DLocationActivityAck Op = 0x25

	// Private call.
	UCallSetup        Op = 0x30
	DCallAlert        Op = 0x31
	DCallSetup        Op = 0x32
	UCallAnswer       Op = 0x33
	DCallConnect      Op = 0x34
	DCallSwitch       Op = 0x35
	UCallIntrusionPC  Op = 0x36
	UCallIntrusionOCH Op = 0x37
	DTransferNak      Op = 0x39
	UTransferReq      Op = 0x3a
	UCallIntrusionECH Op = 0x3b
	UCallRelease      Op = 0x3c
	UCallConnect      Op = 0x3d
	DCallStart        Op = 0x3e
	DCallActivation   Op = 0xe0
	DCallComposition  Op = 0xe1
	DCallEnd          Op = 0xe2
	DCallOverloadID   Op = 0xe3

	// Data.
	DFunctionalShortData Op = 0x42
	UDataDownAccept      Op = 0x43
	UDataMsgUp           Op = 0x44
	DDataMsgDown         Op = 0x45
	DExplicitShortData   Op = 0x46
	DDataEnd             Op = 0x48
	DDatagramNotify      Op = 0x49
	DDatagram            Op = 0x4a
	DBroadcast           Op = 0x4b
	DDataServ            Op = 0x4c
	DDataDownStatus      Op = 0x4e
	DConnectDCH          Op = 0x60
	DConnectCCH          Op = 0x62
	DDataAuthentication  Op = 0x63
	DDataRequest         Op = 0x64
	DDCHOpen             Op = 0x65
	UDataRequest         Op = 0x66
	DExtendedStatus      Op = 0x67
	DCCHOpen             Op = 0x68

	// Group and tower communication.
	UOCHRelease            Op = 0x50
	UOCHSetup              Op = 0x51
	DGroupActivation       Op = 0x55
	DGroupEnd              Op = 0x57
	DGroupIdle             Op = 0x58
	DGroupReject           Op = 0x59
	DGroupPaging           Op = 0x5b
	DBroadcastNotification Op = 0x5c
	DCrisisNotification    Op = 0x5d
	DGroupOverloadID       Op = 0x82
	DPriorityGrpWaiting    Op = 0x84
	DPriorityGrpActivation Op = 0x85
	DOCActivation          Op = 0x86
	DOCReject              Op = 0x87
	DOCPaging              Op = 0x88

	// Emergency.
	UECHClose              Op = 0x52
	DEmergencyNotification Op = 0x53
	UECHSetup              Op = 0x54
	DECHActivation         Op = 0x56
	DECHReject             Op = 0x5a
	DEmergencyAck          Op = 0x5f
	DEmergencyNak          Op = 0x80
	UEmergencyReq          Op = 0x81
	DECHOverloadID         Op = 0x83

	// Terminal management and information delivery.
	DAccessDisabled      Op = 0x70
	DTrafficEnabled      Op = 0x71
	DTrafficDisabled     Op = 0x72
	UDeviationClear      Op = 0x73
	UDeviationSet        Op = 0x74
	DDeviationOn         Op = 0x76
	DAbilityMngt         Op = 0x77
	DServiceDisabled     Op = 0x78
	DInformationDelivery Op = 0xc5

	// Broadcast.
	DSystemInfo             Op = 0x90
	DGroupList              Op = 0x92
	DGroupComposition       Op = 0x93
	DNeighbouringCell       Op = 0x94
	DECCHDescription        Op = 0x95
	DAdditionalParticipants Op = 0x96
	DDDCHDescription        Op = 0x97
	DTKGPrioList            Op = 0x98
	DGroupMaster            Op = 0x99

	// The voice channel (PAS 0001-3-4, 5.4).
	DChannelFree     Op = Voice
	DForcedListening Op = Voice | 0x01
	DVoiceStuffing   Op = Voice | 0x02
	DStartSpeech     Op = Voice | 0x03
	DVoiceStuffing2  Op = Voice | 0x04
	UStartSpeech     Op = Voice | 0x10
	UEndSpeech1      Op = Voice | 0x11
	UEndSpeech2      Op = Voice | 0x12
	UEndSpeech3      Op = Voice | 0x13

	// Data beside speech (PAS 0001-3-4, 6.4.3).
	TPAddress          Op = Circuit | 0x01
	TPAlias            Op = Circuit | 0x02
	AmbienceListening  Op = Circuit | 0x03
	TPAddressChif      Op = Circuit | 0x04
	TPAddressInhib     Op = Circuit | 0x05
	TPAddressChifInhib Op = Circuit | 0x06

	// Messages that are a TPDU without a TSDU, or that have another's code.
	DAck   Op = uncoded + 0
	UAck   Op = uncoded + 1
	XEmpty Op = uncoded + 2
	DEnd   Op = uncoded + 3

	// Messages whose codes are not public. The standard's text does not name the last two.
	DTTIAssignment   Op = uncoded + 4
	UAttach          Op = uncoded + 5
	UDetach          Op = uncoded + 6
	UGroupActivation Op = uncoded + 7
	UECHActivation   Op = uncoded + 8
	UShortDatagram   Op = uncoded + 9
)
