namespace HullWhite.Barriers;

/// <summary>Decisions that have no public name: one period of a cap, or what a bond pays.</summary>
internal sealed class ListedPayoff(Decision[] decisions, BarrierCondition[]? triggers = null) : Payoff(1)
{
    public override double Expiry => LastDecisionTime;

    internal override WatchedQuantity? Underlying => null;

    internal override Decision[] Decisions => decisions;

    internal override BarrierCondition[] Triggers => triggers ?? [];

    internal override bool IsLinked { get; } = Array.Exists(decisions, decision => decision.Links);

    internal override bool IsOneSigned => Array.TrueForAll(decisions, decision => decision.IsOptional);

    internal override string Describe() => "payments";
}
