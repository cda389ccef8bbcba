namespace HullWhite.Barriers.Heat;

/// <summary>
/// On an interval of x at one time, a channel's value gains a share of another's continuation. A time that has
/// transfers carries nothing else on. The number is what <see cref="Sensitivities"/> knows its edges by.
/// </summary>
internal readonly record struct Transfer(
    double Time, double Variance, double Lower, double Upper, int Channel, int Next, double Share = 1, int Number = 0);

/// <summary>
/// A choice to take a claim's terms instead of the continuation: where they are worth more, or else less.
/// </summary>
internal readonly record struct Right(Claim Claim, bool TakesMore);

/// <summary>
/// What makes one value out of claims, beyond their sum. The channels are then the states of a path, which starts in
/// channel 0. Both lists come by time, and rights need a single channel.
/// </summary>
internal sealed record Rules(int Channels, List<Transfer> Transfers, List<Right> Rights);
