package client

// The commands that a client can have the server execute.
const (
	CommandProve      = "easycrypt.prove"
	CommandProveGoal  = "easycrypt.proveGoal"
	CommandRepair     = "easycrypt.repair"
	CommandMinimize   = "easycrypt.minimize"
	CommandProveAll   = "easycrypt.proveAll"
	CommandCancel     = "easycrypt.cancel"
	CommandAccept     = "easycrypt.accept"
	CommandShowReport = "easycrypt.showReport"
	CommandInterrupt  = "easycrypt.interrupt"
	CommandRestart    = "easycrypt.restart"
	CommandInsert     = "easycrypt.insert"
	CommandApply      = "easycrypt.apply"
	CommandShow       = "easycrypt.show"
	CommandNext       = "easycrypt.next"
	CommandBack       = "easycrypt.back"
	CommandToCursor   = "easycrypt.toCursor"
	CommandToEnd      = "easycrypt.toEnd"
	CommandSetMode    = "easycrypt.setMode"
)
