namespace OldCallers;

/// <summary>An expression as the compiler took it.</summary>
/// <param name="Complaint">Its first error or warning, if any.</param>
/// <param name="Member">The method or constructor of the library that it calls, if any.</param>
/// <param name="Meaning">Its type, its value if constant, and what each parameter receives, defaults included.</param>
internal sealed record Call(string Text, string? Complaint, string? Member, string[] Meaning);
