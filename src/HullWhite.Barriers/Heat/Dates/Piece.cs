using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>One end of a piece. If a wall puts it there, this says which, and when.</summary>
internal readonly record struct Cut(double Place, double WallTime = double.NaN, Side Wall = Side.Lower)
{
    public bool IsWall => !double.IsNaN(WallTime);
}

/// <summary>
/// What a channel's value gains on an interval of x on one date: some terms, or a share of a continuation.
/// </summary>
/// <param name="Lower">Where it starts.</param>
/// <param name="Upper">Where it ends.</param>
/// <param name="Channel">The channel that gains.</param>
/// <param name="Next">The channel whose continuation it gains, or −1 for terms.</param>
/// <param name="Share">The share of that continuation.</param>
/// <param name="Storage">The terms.</param>
/// <param name="Number">The number of its first term or of its transfer, or one of the two constants here.</param>
internal readonly record struct Piece(
    Cut Lower, Cut Upper, int Channel, int Next, double Share, Block Storage, int Number)
{
    /// <summary>The number of the walls' reward.</summary>
    public const int Reward = -1;

    /// <summary>The number of a continuation that has no edges of its own.</summary>
    public const int Plain = -2;

    /// <summary>If the terms are those of a right that is used, its index.</summary>
    public int Right { get; init; } = -1;

    /// <summary>
    /// If the terms are those of a claim with blur, its own edges and that blur. Only walls then end the piece.
    /// </summary>
    public Blurred? Blurred { get; init; }

    public bool Continues => Next >= 0;

    public bool HoldsStart => Lower.Place < 0 && Upper.Place > 0;

    public Interval Range => new(Lower.Place, Upper.Place);

    public Span<Term> Terms => Storage.As<Term>();

    public Cut this[Side side] => side == Side.Lower ? Lower : Upper;

    public Claim AsClaim(in Date date) =>
        new(
            date.Time,
            date.Variance,
            Blurred?.Lower ?? Lower.Place,
            Blurred?.Upper ?? Upper.Place,
            Storage,
            Channel,
            Number)
        {
            Blur = Blurred?.Blur ?? 0,
        };
}

internal sealed record Blurred(double Lower, double Upper, double Blur);

/// <summary>
/// One variance at which something happens: a run of pieces, and a run of rights that may yet divide them.
/// </summary>
internal record struct Date(double Time, double Variance, int FirstPiece, int Pieces, int FirstRight, int Rights);
