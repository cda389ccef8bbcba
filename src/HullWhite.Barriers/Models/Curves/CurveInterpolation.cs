namespace HullWhite.Barriers;

/// <summary>How a discount curve runs between and beyond its pillars.</summary>
public enum CurveInterpolation
{
    /// <summary>
    /// The logarithm of the discount factor is linear, so forward rates are piecewise flat. The last forward rate
    /// extends past the last pillar.
    /// </summary>
    LogLinearDiscount,

    /// <summary>The zero rate is linear, and flat before the first pillar and after the last.</summary>
    LinearZero,

    /// <summary>
    /// The logarithm of the discount factor is a cubic whose slope at each pillar is that of the parabola through it
    /// and its neighbours. Forward rates are continuous, and the last extends past the last pillar.
    /// </summary>
    Smooth,
}
