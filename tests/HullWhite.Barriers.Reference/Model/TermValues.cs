namespace HullWhite.Barriers.Reference;

/// <summary>Evaluates functions of time and curves. At a jump, each takes the value that held just before.</summary>
public static class TermValues
{
    public static double At(this FunctionTerms function, double time) => function.Kind switch
    {
        "constant" => function.Scale,
        "exponential" => function.Scale * Math.Exp(-function.Decay * time),
        "piecewiseConstant" => function.Values![CountBelow(function.Times!, time)],
        "piecewiseLinear" => Interpolate(function.Times!, function.Values!, time),
        _ => throw new ArgumentException($"Unknown kind of function '{function.Kind}'.", nameof(function)),
    };

    /// <summary>ln P(0, time): linear between pillars, and past the last one.</summary>
    public static double LogDiscount(this CurveTerms curve, double time)
    {
        int pillar = NextPillar(curve, time);
        return -curve.ZeroRates[pillar] * curve.Times[pillar]
            + ForwardUpTo(curve, pillar) * (curve.Times[pillar] - time);
    }

    public static double Forward(this CurveTerms curve, double time) => ForwardUpTo(curve, NextPillar(curve, time));

    /// <summary>The times at which a parameter or the forward rate is not smooth, in no order.</summary>
    public static double[] Knots(this ModelTerms model) =>
    [
        .. model.MeanReversion.Times ?? [], .. model.Volatility.Times ?? [], .. model.Level?.Times ?? [],
        .. model.Curve?.Times ?? [], .. model.Projection?.Times ?? [],
    ];

    /// <summary>How many of the sorted times are strictly before the given one.</summary>
    public static int CountBelow(ReadOnlySpan<double> times, double time)
    {
        int found = times.BinarySearch(time);
        return found < 0 ? ~found : found;
    }

    private static int NextPillar(CurveTerms curve, double time) =>
        Math.Min(CountBelow(curve.Times, time), curve.Times.Length - 1);

    private static double ForwardUpTo(CurveTerms curve, int pillar)
    {
        var (times, rates) = curve;
        return pillar == 0
            ? rates[0]
            : (rates[pillar] * times[pillar] - rates[pillar - 1] * times[pillar - 1])
                / (times[pillar] - times[pillar - 1]);
    }

    private static double Interpolate(double[] times, double[] values, double time)
    {
        int next = CountBelow(times, time);
        if (next == 0 || next == times.Length)
        {
            return next == 0 ? values[0] : values[^1];
        }

        return double.Lerp(values[next - 1], values[next], (time - times[next - 1]) / (times[next] - times[next - 1]));
    }
}
