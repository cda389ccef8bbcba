namespace HullWhite.Barriers;

/// <summary>Which factory made a <see cref="TimeFunction"/>, and so what its terms mean.</summary>
public enum TimeFunctionKind
{
    /// <summary>One value, and no times.</summary>
    Constant,

    /// <summary>One value, which is the scale, and a decay other than zero.</summary>
    Exponential,

    /// <summary>Steps, with one more value than there are times.</summary>
    PiecewiseConstant,

    /// <summary>Straight lines, with a value at each time.</summary>
    PiecewiseLinear,

    /// <summary>Your own function. Its times are the declared knots, and it has no values.</summary>
    Function,
}
