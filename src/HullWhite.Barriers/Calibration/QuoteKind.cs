namespace HullWhite.Barriers;

/// <summary>What kind of number a <see cref="Quote"/> is.</summary>
public enum QuoteKind
{
    /// <summary>A price for the whole notional.</summary>
    Price,

    /// <summary>A normal (Bachelier) volatility.</summary>
    NormalVolatility,

    /// <summary>A Black volatility of the rate plus a shift.</summary>
    ShiftedBlackVolatility,
}
