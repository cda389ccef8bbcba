using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>A quantity between one or two levels, both included, on some dates.</summary>
internal sealed class QuantityRange
{
    public QuantityRange(WatchedQuantity on, TimeFunction? lower, TimeFunction? upper, double[] dates, string? name)
    {
        List<BarrierCondition> triggers = [];
        if (lower is not null)
        {
            triggers.Add(BarrierCondition.Trigger(on, lower, name ?? nameof(lower), isAbove: true, dates));
        }

        if (upper is not null)
        {
            triggers.Add(BarrierCondition.Trigger(on, upper, name ?? nameof(upper), isAbove: false, dates));
        }

        Triggers = triggers is not [] ? [.. triggers] : throw new ArgumentException(
            "lower and upper are both null, but at least one level is needed.", nameof(lower));
        new BarrierCondition(on, lower, upper, Monitoring.Of(dates)).NarrowestGap(dates[^1]);
    }

    public BarrierCondition[] Triggers { get; }

    /// <summary>A payment if the quantity is in the range on one of the dates.</summary>
    public Decision Pays(double date, CashFlow flow) => Triggers[0].On.Fixings.Known(date, "on") is { } value
        ? Decision.Certain(date, Array.TrueForAll(Triggers, trigger => trigger.IsMet(date, value)) ? [flow] : [])
        : Decision.Certain(date, flow) with { Met = (byte)((1 << Triggers.Length) - 1) };

    public override string ToString() => $"{Triggers[0].On} is " + string.Join(
        " and ",
        Triggers.Select(trigger => trigger.Upper is { } level ? $"at least {level}" : $"at most {trigger.Lower}"));
}
