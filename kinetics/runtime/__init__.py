"""What a solve does to the process around it: warnings, and the wait for the compiler."""
