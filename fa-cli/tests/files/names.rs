fa::recognizer! {
    pub Slug = "[a-z0-9]+(-[a-z0-9]+)*";
    pub UserName = Slug & ".{3,8}" & !"admin|root";
    #[bytes]
    pub Magic = b"\x89PNG";
    assert subset(UserName, Slug);
}
