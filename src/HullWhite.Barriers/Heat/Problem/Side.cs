namespace HullWhite.Barriers.Heat;

/// <summary>One of the two walls.</summary>
internal enum Side
{
    Lower,
    Upper,
}

internal static class Sides
{
    public static ReadOnlySpan<Side> Both => [Side.Lower, Side.Upper];

    /// <summary>+1 if the live region lies above the wall, −1 if below.</summary>
    public static int Inward(this Side side) => side == Side.Lower ? 1 : -1;
}
