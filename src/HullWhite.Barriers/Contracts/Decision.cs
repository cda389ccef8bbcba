namespace HullWhite.Barriers;

/// <summary>What becomes of a decision's flows.</summary>
internal enum DecisionKind : byte
{
    /// <summary>They are received.</summary>
    Certain,

    /// <summary>They are received if they are worth something.</summary>
    Optional,

    /// <summary>
    /// They are received if they are positive once the compounded growth, which is the first, is known.
    /// </summary>
    OptionalInArrears,

    /// <summary>There are none: a path goes on into a state. At such a time, a path that does not go on ends.</summary>
    Carry,

    /// <summary>The holder may take them instead of all that is decided later.</summary>
    HoldersRight,

    /// <summary>The other party may give them instead of all that is decided later.</summary>
    CounterpartysRight,
}

/// <summary>
/// One thing that a payoff settles at one time. A touch up to that time cancels it, and a later one does not. Every
/// payoff is a list of these, so a new one needs no solver.
/// </summary>
internal readonly record struct Decision(double Time, DecisionKind Kind, CashFlow[] Flows)
{
    /// <summary>For a carry, the factor on what the next state is worth.</summary>
    public double Share { get; init; } = 1;

    /// <summary>The payoff's triggers that must be met at this time, a bit for each.</summary>
    public byte Met { get; init; }

    /// <summary>The triggers that must not be met.</summary>
    public byte Unmet { get; init; }

    /// <summary>The state of the paths to which it applies. They start in state 0.</summary>
    public byte State { get; init; }

    /// <summary>For a carry, the state into which it leads.</summary>
    public byte NextState { get; init; }

    public bool IsOptional => Kind is DecisionKind.Optional or DecisionKind.OptionalInArrears;

    public bool IsRight => Kind is DecisionKind.HoldersRight or DecisionKind.CounterpartysRight;

    /// <summary>Whether it bears on later decisions.</summary>
    public bool Links => Kind >= DecisionKind.Carry;

    /// <summary>Room for one decision of two flows.</summary>
    public static Decision[] Room() => [Certain(0, default, default)];

    public static Decision Certain(double time, params CashFlow[] flows) => new(time, DecisionKind.Certain, flows);
}
