namespace HullWhite.Barriers.Shims;

/// <summary>Stands in for .NET's class of this name. The lock statement takes its monitor.</summary>
internal sealed class Lock;
