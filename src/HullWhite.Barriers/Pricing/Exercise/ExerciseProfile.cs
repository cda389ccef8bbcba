using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>A contract's price, with where and how likely each of its rights is used.</summary>
public sealed class ExerciseProfile
{
    internal ExerciseProfile(Valuation valuation, ExerciseDate[] dates)
    {
        Price = valuation.Price;
        ErrorEstimate = valuation.ErrorEstimate;
        Dates = Array.AsReadOnly(dates);
    }

    /// <summary>Today's price.</summary>
    public double Price { get; }

    /// <summary>An estimate of the absolute numerical error of the price.</summary>
    public double ErrorEstimate { get; }

    /// <summary>One for each right that has not lapsed, by time.</summary>
    public IReadOnlyList<ExerciseDate> Dates { get; }

    /// <summary>The price, and the chance that any right is used.</summary>
    public override string ToString() => $"Price {new Valuation(Price, ErrorEstimate).Describe()}" + (Dates.Count == 0
        ? ", with no right of early exercise"
        : $", exercised with probability {Text.Of(Dates.Sum(date => date.Probability))} "
            + $"over {Text.Count(Dates.Count, "date")}");
}

/// <summary>One right of exercise, on one date.</summary>
public sealed class ExerciseDate
{
    internal ExerciseDate(
        double time, bool isByHolder, double probability, RateRange[] shortRates, RateRange[] swapRates)
    {
        Time = time;
        IsByHolder = isByHolder;
        Probability = probability;
        ShortRates = Array.AsReadOnly(shortRates);
        SwapRates = Array.AsReadOnly(swapRates);
    }

    /// <summary>When the choice is made.</summary>
    public double Time { get; }

    /// <summary>Whether the holder chooses; else the issuer or the other party does.</summary>
    public bool IsByHolder { get; }

    /// <summary>The risk-neutral chance that the contract is still alive, and this right is used.</summary>
    public double Probability { get; }

    /// <summary>
    /// The short rates at which the right is used, in increasing order: usually one range, whose finite end is the
    /// exercise boundary. A boundary too far out to bear on the price is not sought, and a barrier can end a range. If
    /// the rate is certain, there is no range or one that holds every rate.
    /// </summary>
    public IReadOnlyList<RateRange> ShortRates { get; }

    /// <summary>The same ranges in the par rate of what is left of the swap. A bond has none.</summary>
    public IReadOnlyList<RateRange> SwapRates { get; }

    /// <summary>The time, the chance and the short rates.</summary>
    public override string ToString() =>
        $"At {Text.Of(Time)} the {(IsByHolder ? "holder" : "other party")} exercises with probability "
        + Text.Of(Probability) + (ShortRates.Count == 0 ? "" : $", at short rates {string.Join(" and ", ShortRates)}");
}

/// <summary>The rates between two ends, either of which may be infinite.</summary>
/// <param name="Lower">The least rate.</param>
/// <param name="Upper">The greatest rate.</param>
public readonly record struct RateRange(double Lower, double Upper)
{
    /// <summary>The range in words.</summary>
    public override string ToString() => (double.IsFinite(Lower), double.IsFinite(Upper)) switch
    {
        (true, true) => $"from {Text.Of(Lower)} to {Text.Of(Upper)}",
        (true, false) => $"above {Text.Of(Lower)}",
        (false, true) => $"below {Text.Of(Upper)}",
        _ => "of any size",
    };
}
